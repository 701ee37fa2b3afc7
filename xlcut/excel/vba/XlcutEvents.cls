VERSION 1.0 CLASS
BEGIN
  MultiUse = -1  'True
END
Attribute VB_Name = "XlcutEvents"
Attribute VB_GlobalNameSpace = False
Attribute VB_Creatable = False
Attribute VB_PredeclaredId = False
Attribute VB_Exposed = False
' Gives the function wizard its descriptions at the first chance, then stops listening.
Option Explicit

Private WithEvents Host As Application

Public Sub Start()
    Set Host = Application
    TryToDescribe
End Sub

Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    TryToDescribe
End Sub

Private Sub TryToDescribe()
    If ActiveWorkbook Is Nothing Then Exit Sub
    On Error Resume Next
    XlcutDescribeFunctions
    If Err.Number = 0 Then Set Host = Nothing
    ThisWorkbook.Saved = True
End Sub
