VERSION 1.0 CLASS
BEGIN
  MultiUse = -1  'True
END
Attribute VB_Name = "xlwings"
Attribute VB_GlobalNameSpace = False
Attribute VB_Creatable = False
Attribute VB_PredeclaredId = True
Attribute VB_Exposed = False
' The link to Python: parts of the installed xlwings, then xlcut's own versions of three of its procedures.
' It is a class because any workbook can call a standard module's procedures, from a formula or a shape.

'{xlwings}

Public Function RunPython(PythonCommand As String)
    ' "false" keeps the workbook's folder off the Python path.
    #If Mac Then
        ExecuteMac PythonCommand, GetConfig("INTERPRETER_MAC"), "false"
    #Else
        RunPython = ExecuteWindows(False, PythonCommand, GetConfig("INTERPRETER_WIN"), "false")
    #End If
End Function

Public Function GetConfig(configKey As String, Optional default As Variant = "") As Variant
    ' Settings come from the user's own file and nowhere else.
    Dim configValue As String
    GetConfig = default
    If configKey = "ADD_WORKBOOK_TO_PYTHONPATH" Then
        GetConfig = "false"
    ElseIf GetConfigFromFile(GetConfigFilePath(), configKey, configValue) Then
        GetConfig = configValue
    End If
    ' A bare name such as "python" would be looked for in the working directory, which may be a workbook's.
    If Left$(configKey, 11) = "INTERPRETER" And Not IsFullName(configValue) Then
        Err.Raise vbObjectError + 1, "xlcut", GetConfigFilePath() & " names no interpreter."
    End If
End Function

Public Sub ShowError(FileName As String, Optional Message As String = "")
    ' The details go to the log; the planner gets one sentence.
    Dim Details As String, LogFile As Integer
    On Error Resume Next
    Details = Message
    If FileName <> "" Then Details = ReadFile(FileName)
    LogFile = FreeFile
    Open XlcutFile("xlcut.log") For Append As #LogFile
    Print #LogFile, Format$(Now, "yyyy-mm-dd hh:nn:ss") & " Excel could not run Python: " & Details
    Close #LogFile
    On Error GoTo 0
    MsgBox XLCUT_BROKEN, vbExclamation, "xlcut"
End Sub
