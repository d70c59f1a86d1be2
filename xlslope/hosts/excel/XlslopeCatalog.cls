' The functions' names, and their help in the function wizard.
Option Explicit

Private knownNames As Collection

Public Function FunctionNames() As Collection
    If knownNames Is Nothing Then
        Set knownNames = New Collection
        '{names}
    End If
    Set FunctionNames = knownNames
End Function

Public Function RegisterHelp() As Boolean
    Dim wasSaved As Boolean
    wasSaved = ThisWorkbook.Saved
    On Error GoTo refused
    '{registrations}
    RegisterHelp = True
refused:
    ThisWorkbook.Saved = wasSaved
End Function

Private Function FullMacroName(ByVal functionName As String) As String
    FullMacroName = "'" & Replace(ThisWorkbook.Name, "'", "''") & "'!" & functionName
End Function

'{descriptions}
