; Windows builds of NSIS 3 come with 32-bit stubs only. Either kind installs the same 64-bit program.
!if /FileExists "${NSISDIR}/Stubs/zlib-amd64-unicode"
    Target amd64-unicode
!else
    Unicode true
!endif
Name "Lifebasis"
OutFile "${OUT}"
RequestExecutionLevel user
ManifestDPIAware true
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Lifebasis"
VIAddVersionKey FileDescription "Lifebasis"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""
!include FileFunc.nsh
!include LogicLib.nsh
