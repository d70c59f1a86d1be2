@echo off
rem Double-click for a command prompt that knows the xlslope command, once install.bat has run.
set "PATH=%LOCALAPPDATA%\xlslope\Scripts;%PATH%"
if not exist "%LOCALAPPDATA%\xlslope\Scripts\xlslope.exe" echo xlslope is not installed yet. Double-click install.bat.
cmd /k
