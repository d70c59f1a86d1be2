@echo off
rem Double-click to put xlslope into Excel for this user. It needs Python from python.org, and no admin rights.
setlocal
set "PROJECT=%~dp0"
set "ENVIRONMENT=%LOCALAPPDATA%\xlslope"
set "RESULT=1"
if not exist "%PROJECT%pyproject.toml" goto not_extracted

rem An earlier environment is kept while it works: its libraries suit only the Python that made it.
"%ENVIRONMENT%\Scripts\python.exe" -m pip --version >nul 2>nul
if "%ERRORLEVEL%"=="0" goto install

rem python.org's installer leaves the PATH alone unless it is asked, so look in its folders first.
set "BASE="
for %%V in (15 14 13 12 11) do call :look_for %%V
call :consider py.exe
call :consider python.exe
if not defined BASE goto no_python

echo Making an environment for xlslope.
"%BASE%" -m venv --clear "%ENVIRONMENT%"
if not "%ERRORLEVEL%"=="0" goto failed

:install
echo Installing xlslope and its libraries. This takes a few minutes.
"%ENVIRONMENT%\Scripts\python.exe" -m pip install --disable-pip-version-check "%PROJECT%."
if not "%ERRORLEVEL%"=="0" goto failed
"%ENVIRONMENT%\Scripts\python.exe" -P -m xlslope install
if not "%ERRORLEVEL%"=="0" goto failed
"%ENVIRONMENT%\Scripts\python.exe" -P -m xlslope doctor
set "RESULT=%ERRORLEVEL%"
echo To type a command that starts with xlslope, double-click open-prompt.bat.
goto finish

:look_for
call :consider "%LOCALAPPDATA%\Programs\Python\Python3%1\python.exe"
call :consider "%LOCALAPPDATA%\Python\pythoncore-3.%1-64\python.exe"
call :consider "%ProgramFiles%\Python3%1\python.exe"
goto :eof

:consider
if defined BASE goto :eof
"%~1" -c "import sys, sysconfig; assert sys.version_info >= (3, 11) and sysconfig.get_platform() == 'win-amd64' and 'WindowsApps' not in sys.base_prefix; sys.exit(42)" >nul 2>nul
if "%ERRORLEVEL%"=="42" set "BASE=%~1"
goto :eof

:not_extracted
echo The rest of xlslope is not beside this file. Right-click the ZIP file, choose Extract All, and run install.bat there.
goto finish

:no_python
echo No suitable Python was found. From python.org, run the "Windows installer (64-bit)" of Python 3.11 or later.
echo Take that one on an ARM PC too, and not the one in the Microsoft Store. Then run install.bat again.
goto finish

:failed
echo xlslope is not installed. The lines above say why. If Excel is open, close it and run install.bat again.

:finish
pause
exit /b %RESULT%
