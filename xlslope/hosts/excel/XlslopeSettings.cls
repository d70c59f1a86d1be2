' A macro workbook travels, so it names no interpreter. It reads what "xlslope install" left for this user.
Option Explicit

Private Const FOR_READING As Long = 1
Private Const AS_UTF16 As Long = -1

Public Function DllFolder() As String
    DllFolder = Environ("USERPROFILE") & "\.xlslope"
End Function

Public Function StartCommand() As String
    Dim stream As Object
    Set stream = CreateObject("Scripting.FileSystemObject").OpenTextFile( _
        DllFolder() & "\command.txt", FOR_READING, False, AS_UTF16)
    StartCommand = stream.ReadLine
    stream.Close
End Function
