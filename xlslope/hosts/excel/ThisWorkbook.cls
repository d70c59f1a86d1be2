' The add-in's events.
Option Explicit

Private WithEvents excelEvents As Application
Private binder As New XlslopeBinder
Private catalog As New XlslopeCatalog
Private helpIsRegistered As Boolean

Private Sub Workbook_Open()
    Dim book As Workbook
    Set excelEvents = Application
    For Each book In Application.Workbooks
        excelEvents_WorkbookOpen book
    Next
    RegisterHelpOnce
End Sub

Private Sub excelEvents_WorkbookOpen(ByVal book As Workbook)
    ' No workbook, ours or not, may meet a VBA error as it opens.
    On Error Resume Next
    binder.Bind book
End Sub

Private Sub excelEvents_WorkbookActivate(ByVal book As Workbook)
    RegisterHelpOnce
End Sub

' Excel refuses help text while no workbook is visible, as at start-up.
Private Sub RegisterHelpOnce()
    If Not helpIsRegistered Then helpIsRegistered = catalog.RegisterHelp()
End Sub
