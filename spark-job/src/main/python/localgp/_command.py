"""The wheel's ``localgp`` command: scripts/localgp, on PySpark's jars."""

import os
import subprocess
import sys

from localgp._java import class_path, find_java


def main() -> int:
    words = sys.argv[1:]
    try:
        jars = class_path()
        java = find_java()
        command = [java.program, *java.options(), "-cp", os.pathsep.join(jars)]
    except (FileNotFoundError, RuntimeError, ValueError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2 if isinstance(error, ValueError) else 1
    terminal = os.isatty(2) and os.environ.get("TERM", "dumb") != "dumb"
    command += ["-Dlocalgp.launcher=true", f"-Dlocalgp.terminal={str(terminal).lower()}"]
    command += ["localgp.cli.Main", *words]
    if not any(word.startswith(("--master", "--config")) for word in words):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    if os.name == "nt":
        return subprocess.call(command)
    # Java takes this process's place, so signals reach it and its exit status is ours.
    os.execv(java.program, command)
