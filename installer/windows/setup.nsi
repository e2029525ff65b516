; The per-user installer. The library and preferences are elsewhere, and are never touched.
!include common.nsh
!include MUI2.nsh
!include x64.nsh
!include Win\COM.nsh
!include Win\Propkey.nsh
SetCompressor /SOLID zlib
AllowSkipFiles off
BrandingText "Lifebasis ${VERSION}"

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Lifebasis"
!define KIND "Software\Classes\Lifebasis.Project"
!define SUFFIX "Software\Classes\.lifebasis"
; The same as in start_window.py.
!define APP_ID "Lifebasis"
; Written first and removed last, so that even half an installation is known for ours.
!define MARK "$INSTDIR\lifebasis-installed.txt"
InstallDir "$LOCALAPPDATA\Programs\Lifebasis"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

!define MUI_ICON "${SOURCE}/program/lifebasis.ico"
!define MUI_UNICON "${MUI_ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\Lifebasis.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Lifebasis will be removed. Your projects, library and preferences will be kept."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse status text
    MessageBox MB_ICONSTOP "${text}" /SD IDOK
    SetErrorLevel ${status}
    Abort
!macroend

; Windows won't open a running program for writing.
!macro RefuseIfRunning name
    ${If} ${FileExists} "$INSTDIR\program\${name}"
        ClearErrors
        FileOpen $0 "$INSTDIR\program\${name}" a
        ${If} ${Errors}
            !insertmacro Refuse 3 "Lifebasis is running. Close it, and try again. Nothing was changed."
        ${EndIf}
        FileClose $0
    ${EndIf}
!macroend

!macro EditPath action
    nsExec::Exec '"$INSTDIR\program\python.exe" -m user_path ${action} "$INSTDIR\bin"'
    Pop $0
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=500
!macroend

; Without the window's own ID, pinning it to the taskbar pins Python, and a pinned shortcut gets a second button.
!macro SetAppId shortcut
    !insertmacro ComHlpr_CreateInProcInstance ${CLSID_ShellLink} ${IID_IPersistFile} r0 ""
    ${If} $0 P<> 0
        ${IPersistFile::Load} $0 '("${shortcut}",${STGM_READWRITE}).r2'
        ${IUnknown::QueryInterface} $0 '("${IID_IPropertyStore}",.r1)'
        ${If} $1 P<> 0
            ${If} $2 = 0
                System::Call '*${SYSSTRUCT_PROPERTYKEY}(${PKEY_AppUserModel_ID})p.r2'
                System::Call '*(&w64 "${APP_ID}")p.r4'
                System::Call '*${SYSSTRUCT_PROPVARIANT}(${VT_LPWSTR},,p r4)p.r3'
                ${IPropertyStore::SetValue} $1 '($2,$3)'
                ${IPropertyStore::Commit} $1 ""
                ${IPersistFile::Save} $0 '("${shortcut}",1)'
                System::Free $2
                System::Free $3
                System::Free $4
            ${EndIf}
            ${IUnknown::Release} $1 ""
        ${EndIf}
        ${IUnknown::Release} $0 ""
    ${EndIf}
!macroend

Section
    ${IfNot} ${RunningX64}
        !insertmacro Refuse 2 "Lifebasis needs 64-bit Windows."
    ${EndIf}
    ${If} ${FileExists} "$INSTDIR\program"
    ${AndIfNot} ${FileExists} "${MARK}"
        !insertmacro Refuse 4 "$INSTDIR already holds something else named $\"program$\". Choose another folder."
    ${EndIf}
    !insertmacro RefuseIfRunning python.exe
    !insertmacro RefuseIfRunning pythonw.exe

    SetOutPath "$INSTDIR"
    ClearErrors
    FileOpen $0 "${MARK}" w
    FileWrite $0 "Lifebasis ${VERSION}. Keep nothing of your own in the program folder: an upgrade replaces it.$\r$\n"
    FileClose $0
    ; Analyses are found by looking, so one left from an older version would still run.
    ${If} ${FileExists} "$INSTDIR\program"
        RMDir /r "$INSTDIR\program"
    ${EndIf}
    ${If} ${Errors}
        !insertmacro Refuse 2 "The files in $INSTDIR can't be replaced. Close whatever is using them, and try again."
    ${EndIf}
    File /r "${SOURCE}/*"
    WriteUninstaller "$INSTDIR\Uninstall.exe"

    CreateShortcut /NoWorkingDir "$SMPROGRAMS\Lifebasis.lnk" "$INSTDIR\Lifebasis.exe"
    !insertmacro SetAppId "$SMPROGRAMS\Lifebasis.lnk"
    WriteRegStr HKCU "${SUFFIX}" "" "Lifebasis.Project"
    WriteRegStr HKCU "${KIND}" "" "Lifebasis project"
    WriteRegStr HKCU "${KIND}\DefaultIcon" "" "$INSTDIR\program\lifebasis.ico"
    WriteRegStr HKCU "${KIND}\shell\open\command" "" '"$INSTDIR\Lifebasis.exe" "%1"'
    WriteRegStr HKCU "${ENTRY}" DisplayName "Lifebasis"
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\program\lifebasis.ico"
    WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\Uninstall.exe"'
    WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
    WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
    !insertmacro EditPath add
    ${RefreshShellIcons}
SectionEnd

Section Uninstall
    ${IfNot} ${FileExists} "${MARK}"
        !insertmacro Refuse 4 "Lifebasis is not installed in $INSTDIR. Nothing was changed."
    ${EndIf}
    !insertmacro RefuseIfRunning python.exe
    !insertmacro RefuseIfRunning pythonw.exe
    !insertmacro EditPath remove
    RMDir /r "$INSTDIR\program"
    Delete "$INSTDIR\bin\lifebasis.exe"
    Delete "$INSTDIR\Lifebasis.exe"
    Delete "$INSTDIR\Third-party licences.txt"
    Delete "$INSTDIR\Uninstall.exe"
    ${IfNot} ${FileExists} "$INSTDIR\program"
        Delete "${MARK}"
    ${EndIf}
    ; Only if empty: a project may have been saved here.
    RMDir "$INSTDIR\bin"
    RMDir "$INSTDIR"

    ; A later installation in another folder has taken these over.
    ReadRegStr $0 HKCU "${ENTRY}" InstallLocation
    ${If} $0 == $INSTDIR
        Delete "$SMPROGRAMS\Lifebasis.lnk"
        DeleteRegKey HKCU "${SUFFIX}"
        DeleteRegKey HKCU "${KIND}"
        DeleteRegKey HKCU "${ENTRY}"
        ${RefreshShellIcons}
    ${EndIf}
SectionEnd
