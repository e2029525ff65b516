; Lifebasis.exe: carries the icon, and starts the window on the Python beside it.
!include common.nsh
Icon "${SOURCE}/program/lifebasis.ico"
SilentInstall silent

Section
    ${GetParameters} $0
    ClearErrors
    Exec '"$EXEDIR\program\pythonw.exe" -m start_window $0'
    ${If} ${Errors}
        MessageBox MB_ICONSTOP "Lifebasis can't start $EXEDIR\program\pythonw.exe. Unzip the whole folder, or install it again."
        SetErrorLevel 2
    ${EndIf}
SectionEnd
