' Reads ranges, and finds the errors in them.
Option Explicit

Private Const MOST_ROWS_UNTRIMMED As Long = 10000
Private Const MOST_COLUMNS_UNTRIMMED As Long = 1000
Private Const MOST_CELLS As Long = 2000000
Private Const BETWEEN_REFERENCES As String = " +-*/^&=<>%,;(){}@"

' Excel may call a function before its inputs are calculated, and calls it again once they are.
Public Function CalculatedValuesOf(ByVal block As Object) As Variant
    Dim content As Variant
    content = ValuesOf(block)
    If IsUncalculated(Trimmed(block), content) Then
        Err.Raise 1000, Description:="a formula that it reads is not calculated yet. Press Ctrl+Alt+F9"
    End If
    CalculatedValuesOf = content
End Function

' A calculated formula is never Empty: one that reads a blank gives 0, and "" is text.
Private Function IsUncalculated(ByVal block As Object, content As Variant) As Boolean
    Dim formulas As Variant, i As Long, j As Long
    On Error GoTo hiddenFormula
    ' HasFormula is Null where only some of the cells have one.
    If Not IsNull(block.HasFormula) Then
        If Not block.HasFormula Then Exit Function
    End If
    If Not IsArray(content) Then
        IsUncalculated = IsEmpty(content)
        Exit Function
    End If
    formulas = block.Formula
    For i = 1 To UBound(content, 1)
        For j = 1 To UBound(content, 2)
            If IsEmpty(content(i, j)) Then IsUncalculated = (Left$(formulas(i, j), 1) = "=")
            If IsUncalculated Then Exit Function
        Next
    Next
hiddenFormula:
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

' The first cell that holds an error, or Nothing.
Public Function FirstError(ByVal block As Object) As Object
    Dim content As Variant, i As Long, j As Long
    content = ValuesOf(block)
    If Not IsArray(content) Then
        If IsError(content) Then Set FirstError = block.Cells(1, 1)
        Exit Function
    End If
    For i = 1 To UBound(content, 1)
        For j = 1 To UBound(content, 2)
            If IsError(content(i, j)) Then
                Set FirstError = block.Cells(i, j)
                Exit Function
            End If
        Next
    Next
End Function

' A cell that this cell's formula reads and that holds an error, or Nothing.
' Range.Precedents would do, but it gives nothing while a cell is calculated, nor across sheets.
Public Function FailedInput(ByVal target As Object) As Object
    Dim word As Variant, found As Object
    For Each word In WordsOf(target)
        Set found = ErrorNamedBy(target.Worksheet, word)
        If Not found Is Nothing Then Exit For
    Next
    Set FailedInput = found
End Function

Private Function ErrorNamedBy(ByVal sheet As Object, ByVal word As String) As Object
    Dim block As Object
    On Error GoTo notARange
    ' A table that failed has no spill to name.
    If Right$(word, 1) = "#" Then word = Left$(word, Len(word) - 1)
    Set block = sheet.Evaluate(word)
    Set ErrorNamedBy = FirstError(block)
notARange:
End Function

' What lies between a formula's operators, without its text and its functions' names.
Private Function WordsOf(ByVal target As Object) As Collection
    Dim words As New Collection, formulaText As String, word As String, letter As String, quote As String, i As Long
    On Error GoTo hiddenFormula
    If target.HasFormula Then formulaText = target.Formula & " "
    For i = 1 To Len(formulaText)
        letter = Mid$(formulaText, i, 1)
        If quote <> "" Then
            If letter = quote Then quote = ""
            word = word & letter
        ElseIf InStr(BETWEEN_REFERENCES, letter) = 0 Then
            If letter = """" Or letter = "'" Then quote = letter
            word = word & letter
        Else
            If word <> "" And letter <> "(" And Left$(word, 1) <> """" Then words.Add word
            word = ""
        End If
    Next
hiddenFormula:
    Set WordsOf = words
End Function
