' The add-in's events.
Option Explicit

Private WithEvents excelEvents As Application
Private binder As New XlslopeBinder
Private catalog As New XlslopeCatalog
Private helpIsRegistered As Boolean
' By name: the workbooks that have opened and are not bound yet.
Private unbound As New Collection

Private Sub Workbook_Open()
    Dim book As Workbook
    Set excelEvents = Application
    For Each book In Application.Workbooks
        excelEvents_WorkbookOpen book
        BindOnce book
    Next
    RegisterHelpOnce
End Sub

' Calls on a workbook can fail here, as it leaves Protected View. So binding waits until it is activated.
Private Sub excelEvents_WorkbookOpen(ByVal book As Workbook)
    ' No workbook, ours or not, may meet a VBA error as it opens.
    On Error Resume Next
    unbound.Add True, book.Name
End Sub

Private Sub excelEvents_WorkbookActivate(ByVal book As Workbook)
    BindOnce book
    RegisterHelpOnce
End Sub

' An error means that the workbook is not listed, or that Excel refused. It then stays listed for the next time.
Private Sub BindOnce(ByVal book As Workbook)
    On Error GoTo notNow
    If unbound.Item(book.Name) Then binder.Bind book
    unbound.Remove book.Name
notNow:
End Sub

' Excel refuses help text while no workbook is visible, as at start-up.
Private Sub RegisterHelpOnce()
    If Not helpIsRegistered Then helpIsRegistered = catalog.RegisterHelp()
End Sub
