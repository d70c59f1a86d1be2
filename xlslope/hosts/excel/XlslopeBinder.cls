' Binds a workbook's formulas to this copy of the add-in.
Option Explicit

Private Const ADD_IN_FILE As String = "xlslope.xlam"

Private catalog As New XlslopeCatalog

Public Sub Bind(ByVal book As Object)
    Dim wasSaved As Boolean, errorsOnly As Boolean
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    ' Until it is recalculated, an unbound formula shows its saved number like any other. So every call is entered
    ' again, unless a link or the workbook's own VBA shows that Excel has bound them before.
    errorsOnly = RepointLinks(book)
    If book.HasVBProject Then errorsOnly = True
    EnterAgain UnboundCells(book, errorsOnly), UnboundNames(book, errorsOnly)
    If book.Saved <> wasSaved Then book.Saved = wasSaved
End Sub

' True if the workbook has a link to any copy of the add-in.
Private Function RepointLinks(ByVal book As Object) As Boolean
    Dim links As Variant, link As Variant, fileName As String
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Function
    For Each link In links
        fileName = LCase$(Mid$(link, InStrRev(Replace(link, "/", "\"), "\") + 1))
        If fileName = ADD_IN_FILE Then
            RepointLinks = True
            If LCase$(link) <> LCase$(ThisWorkbook.FullName) Then Repoint book, link
        End If
    Next
End Function

Private Sub Repoint(ByVal book As Object, ByVal link As String)
    On Error GoTo failed
    book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Exit Sub
failed:
    If Not Application.Visible Then Exit Sub
    MsgBox book.Name & " still points at another copy of xlslope, so its results will not update. " & _
        "Unprotect its sheets, save it, and open it again.", vbExclamation, "xlslope"
End Sub

Private Function UnboundCells(ByVal book As Object, ByVal errorsOnly As Boolean) As Collection
    Dim found As New Collection, sheet As Object, candidates As Object, area As Object
    For Each sheet In book.Worksheets
        Set candidates = FormulaCells(sheet, errorsOnly)
        If Not candidates Is Nothing Then
            For Each area In candidates.Areas
                CollectCalls area, errorsOnly, found
            Next
        End If
    Next
    Set UnboundCells = found
End Function

' Nothing where the sheet has no such cell, or is protected.
Private Function FormulaCells(ByVal sheet As Object, ByVal errorsOnly As Boolean) As Object
    On Error Resume Next
    If errorsOnly Then
        Set FormulaCells = sheet.Cells.SpecialCells(xlCellTypeFormulas, xlErrors)
    Else
        Set FormulaCells = sheet.Cells.SpecialCells(xlCellTypeFormulas)
    End If
End Function

' Every workbook that the user opens comes through here, so each block of formulas is read in one go.
Private Sub CollectCalls(ByVal area As Object, ByVal errorsOnly As Boolean, ByVal found As Collection)
    Dim formulas As Variant, i As Long, j As Long
    formulas = area.Formula
    If Not IsArray(formulas) Then
        If CallsUs(formulas) Then CollectCell area, errorsOnly, found
        Exit Sub
    End If
    For i = 1 To UBound(formulas, 1)
        For j = 1 To UBound(formulas, 2)
            If CallsUs(formulas(i, j)) Then CollectCell area.Cells(i, j), errorsOnly, found
        Next
    Next
End Sub

Private Sub CollectCell(ByVal target As Object, ByVal errorsOnly As Boolean, ByVal found As Collection)
    If errorsOnly Then
        If CStr(target.Value2) <> CStr(CVErr(xlErrName)) Then Exit Sub
    End If
    If target.HasArray Then
        If target.Address <> target.CurrentArray.Cells(1, 1).Address Then Exit Sub
    End If
    found.Add target
End Sub

Private Function UnboundNames(ByVal book As Object, ByVal errorsOnly As Boolean) As Collection
    Dim found As New Collection, definedName As Object
    If Not errorsOnly Then
        For Each definedName In book.Names
            If CallsUs(definedName.RefersTo) Then found.Add definedName
        Next
    End If
    Set UnboundNames = found
End Function

Private Function CallsUs(ByVal formulaText As String) As Boolean
    Dim functionName As Variant
    ' Each of our names has an underscore, and few other formulas do.
    If InStr(formulaText, "_") = 0 Then Exit Function
    For Each functionName In catalog.FunctionNames()
        CallsUs = InStr(1, formulaText, functionName & "(", vbTextCompare) > 0
        If CallsUs Then Exit Function
    Next
End Function

' Whatever cannot be entered stays as it was: at worst it shows #NAME?.
Private Sub EnterAgain(ByVal targets As Collection, ByVal definedNames As Collection)
    Dim entry As Object, earlierMode As Long, earlierEvents As Boolean
    If targets.Count + definedNames.Count = 0 Then Exit Sub
    earlierEvents = Application.EnableEvents
    On Error Resume Next
    earlierMode = Application.Calculation
    If earlierMode <> 0 Then Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    For Each entry In definedNames
        entry.RefersTo = Bare(entry.RefersTo)
    Next
    For Each entry In targets
        EnterCell entry
    Next
    Application.EnableEvents = earlierEvents
    If earlierMode <> 0 Then Application.Calculation = earlierMode
End Sub

Private Sub EnterCell(ByVal target As Object)
    If Not HasDynamicArrays(target) Then
        If target.HasArray Then
            target.CurrentArray.FormulaArray = Bare(target.FormulaArray)
        Else
            target.Formula = Bare(target.Formula)
        End If
    ElseIf target.HasArray And Not target.HasSpill Then
        target.CurrentArray.FormulaArray = Bare(target.FormulaArray)
    Else
        ' Through Formula, a table would stop spilling.
        target.Formula2 = Bare(target.Formula2)
    End If
End Sub

' Without what LibreOffice, or an Excel that did not know the function, has put before its name.
Private Function Bare(ByVal formulaText As String) As String
    Dim functionName As Variant, prefix As Variant
    For Each prefix In Array("ORG.XLSLOPE.FUNCTIONS.", "_xludf.")
        If InStr(1, formulaText, prefix, vbTextCompare) > 0 Then
            For Each functionName In catalog.FunctionNames()
                formulaText = Replace(formulaText, prefix & functionName & "(", functionName & "(", 1, -1, vbTextCompare)
            Next
        End If
    Next
    Bare = formulaText
End Function

Private Function HasDynamicArrays(ByVal target As Object) As Boolean
    On Error Resume Next
    HasDynamicArrays = Len(target.Formula2) > 0
End Function
