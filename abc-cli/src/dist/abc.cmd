@echo off
rem Starts abc from the lib folder beside bin. ABC_MEMORY sets the heap (as 16g), and ABC_JAVA_OPTS adds JVM options.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "HEAP=-XX:MaxRAMPercentage=75"
if defined ABC_MEMORY set "HEAP=-Xmx%ABC_MEMORY%"
"%JAVA%" -XX:+UseParallelGC -XX:MaxNewSize=80m %HEAP% %ABC_JAVA_OPTS% "-Dabc.home=%~dp0.." -jar "%~dp0..\lib\abc-cli.jar" %*
exit /b %ERRORLEVEL%
