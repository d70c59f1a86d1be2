' Turns a cell's call into a request to Python, and a failure into a real error value whose message is kept.
Option Explicit

Private Const FAILURE_MARK As String = "xlslope failure "
Private Const MOST_ROWS_UNTRIMMED As Long = 10000
Private Const MOST_COLUMNS_UNTRIMMED As Long = 1000
Private Const MOST_CELLS As Double = 2000000

Private python As New XlslopePython
' By cell address: Array(function name, message).
Private failures As New Collection

Public Function Answer(ByVal functionName As String, ByVal isSlow As Boolean, given As Variant) As Variant
    Dim reply As Variant
    On Error GoTo failed
    If isSlow Then
        ' Never Empty: if this reached a cell, it would read as 0.
        If InWizard() Then
            Remember functionName, "not calculated while a dialog was open. Press Ctrl+Alt+F9", given
            Answer = CVErr(xlErrNA)
            Exit Function
        End If
    End If
    reply = python.Ask(RequestFor(functionName, given))
    If IsFailure(reply) Then
        Remember functionName, Mid$(reply, Len(FAILURE_MARK) + 6), given
        Answer = CVErr(CLng(Mid$(reply, Len(FAILURE_MARK) + 1, 4)))
    Else
        Forget functionName
        Answer = reply
    End If
    Exit Function
failed:
    Remember functionName, Err.Description, given
    Answer = CVErr(xlErrValue)
End Function

Public Function Why(subject As Variant) As Variant
    Dim content As Variant, message As String
    If TypeName(subject) = "Range" Then
        message = FirstMessage(subject)
    ElseIf IsPassedError(subject) Then
        ' The failing call is nested in this very cell.
        If CallerKey() <> "" Then message = MessageOf(Application.Caller.Cells(1, 1))
    End If
    If message = "" Then
        content = Answer("XLSLOPE_WHY", False, Array(subject))
        If IsError(content) And CallerKey() <> "" Then content = MessageOf(Application.Caller.Cells(1, 1))
        Why = content
    Else
        Why = message
    End If
End Function

Private Function FirstMessage(ByVal block As Object) As String
    Dim target As Object
    If failures.Count = 0 Then Exit Function
    For Each target In Trimmed(block).Cells
        If IsError(target.Value2) Then FirstMessage = MessageOf(target)
        If FirstMessage <> "" Then Exit Function
    Next
End Function

Private Function MessageOf(ByVal target As Object) As String
    Dim record As Variant
    record = RecordAt(KeyOf(target))
    If IsEmpty(record) Then Exit Function
    On Error GoTo hiddenFormula
    ' A formula typed over the failing one must not inherit its message.
    If InStr(1, target.Formula, record(0) & "(", vbTextCompare) = 0 Then Exit Function
hiddenFormula:
    MessageOf = record(1)
End Function

Private Sub Remember(ByVal functionName As String, ByVal message As String, given As Variant)
    Dim cellKey As String, record As Variant, i As Long
    cellKey = CallerKey()
    If cellKey = "" Then Exit Sub
    record = RecordAt(cellKey)
    If Not IsEmpty(record) Then
        ' A nested call failed first, and its message names the cause.
        For i = LBound(given) To UBound(given)
            If record(0) <> functionName And IsPassedError(given(i)) Then
                If MessageOf(Application.Caller.Cells(1, 1)) <> "" Then Exit Sub
            End If
        Next
        failures.Remove cellKey
    End If
    failures.Add Array(functionName, message), cellKey
End Sub

Private Sub Forget(ByVal functionName As String)
    Dim record As Variant
    If failures.Count = 0 Then Exit Sub
    record = RecordAt(CallerKey())
    If IsEmpty(record) Then Exit Sub
    If record(0) = functionName Then failures.Remove CallerKey()
End Sub

Private Function RecordAt(ByVal cellKey As String) As Variant
    On Error Resume Next
    RecordAt = failures.Item(cellKey)
End Function

Private Function CallerKey() As String
    On Error Resume Next
    If TypeName(Application.Caller) = "Range" Then CallerKey = KeyOf(Application.Caller.Cells(1, 1))
End Function

Private Function KeyOf(ByVal target As Object) As String
    KeyOf = target.Address(External:=True)
End Function

Private Function IsFailure(reply As Variant) As Boolean
    If VarType(reply) = vbString Then IsFailure = (Left$(reply, Len(FAILURE_MARK)) = FAILURE_MARK)
End Function

Private Function IsPassedError(argument As Variant) As Boolean
    If IsObject(argument) Then Exit Function
    If Not IsMissing(argument) Then IsPassedError = IsError(argument)
End Function

' The test that xlwings uses: the wizard disables the old toolbars.
Private Function InWizard() As Boolean
    On Error Resume Next
    InWizard = Not Application.CommandBars("Standard").Controls(1).Enabled
End Function

Private Function RequestFor(ByVal functionName As String, given As Variant) As Variant
    Dim parts() As Variant, i As Long
    ReDim parts(0 To UBound(given) + 1)
    parts(0) = functionName
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            parts(i + 1) = ValuesOf(given(i))
        ElseIf Not IsMissing(given(i)) Then
            parts(i + 1) = given(i)
        End If
    Next
    RequestFor = parts
End Function

' Value2, because Value rounds a cell that has a currency format to four places, and makes dates of others.
Private Function ValuesOf(ByVal block As Object) As Variant
    If block.Areas.Count > 1 Then Err.Raise 1000, Description:="a range must be one block of cells, not several"
    Set block = Trimmed(block)
    If block.CountLarge > MOST_CELLS Then Err.Raise 1000, Description:="a range is over the limit of 2,000,000 cells"
    ValuesOf = block.Value2
End Function

' Whole columns or rows, without the empty cells beyond the last one in use.
Private Function Trimmed(ByVal block As Object) As Object
    Dim used As Object, rowCount As Long, columnCount As Long
    Set Trimmed = block
    If block.Rows.Count <= MOST_ROWS_UNTRIMMED And block.Columns.Count <= MOST_COLUMNS_UNTRIMMED Then Exit Function
    Set used = block.Worksheet.UsedRange
    rowCount = Clamped(used.Row + used.Rows.Count - block.Row, block.Rows.Count)
    columnCount = Clamped(used.Column + used.Columns.Count - block.Column, block.Columns.Count)
    Set Trimmed = block.Resize(rowCount, columnCount)
End Function

Private Function Clamped(ByVal wanted As Long, ByVal most As Long) As Long
    Clamped = wanted
    If wanted > most Then Clamped = most
    If wanted < 1 Then Clamped = 1
End Function
