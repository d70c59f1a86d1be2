' Runs as any document opens. It is Basic, because a Python that cannot start would keep them all from opening.
Option Explicit

Const FUNCTION_NAMES = "{names}"
Const BINDER = "{binder}"
Const USES_SYSTEM_PYTHON = {uses_system_python}

Sub BindCalls(opened As Object)
    Dim document As Object
    document = opened.Source
    If Not HasUnoInterfaces(document, "com.sun.star.sheet.XSpreadsheetDocument") Then Exit Sub
    If Not CallsUs(document) Then Exit Sub
    If USES_SYSTEM_PYTHON And StartedInEnvironment() Then
        MsgBox "xlslope cannot calculate, because LibreOffice was started from an active Python environment. " & _
            "Close LibreOffice, and start it from the menu or with: xlslope libreoffice", 48, "xlslope"
    Else
        CreateUnoService(BINDER).notify(document)
    End If
End Sub

Function CallsUs(document As Object) As Boolean
    Dim sheet As Object, search As Object
    CallsUs = NamesCallUs(document.NamedRanges)
    For Each sheet In document.Sheets
        If CallsUs Then Exit Function
        search = sheet.createSearchDescriptor()
        search.SearchRegularExpression = True
        search.SearchString = "(" & FUNCTION_NAMES & ")\("
        CallsUs = NamesCallUs(sheet.NamedRanges) Or Not IsNull(sheet.findFirst(search))
    Next
End Function

Function NamesCallUs(definedNames As Object) As Boolean
    Dim definedName As Object, content As String, functionName As Variant
    For Each definedName In definedNames
        content = definedName.Content
        For Each functionName In Split(FUNCTION_NAMES, "|")
            If InStr(1, content, functionName & "(", 1) > 0 Then NamesCallUs = True
        Next
    Next
End Function

' LibreOffice takes its Python's library from the first python3 on the PATH, and an environment has no UNO.
Function StartedInEnvironment() As Boolean
    Dim folder As Variant
    For Each folder In Split(Environ("PATH"), ":")
        If FileExists(folder & "/python3") Then
            StartedInEnvironment = FileExists(folder & "/../pyvenv.cfg") Or FileExists(folder & "/../conda-meta")
            Exit Function
        End If
    Next
End Function
