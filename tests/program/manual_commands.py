"""Runs the commands of the README and of the first page of the manual, in a copy of the examples."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

program, checkout = map(Path, sys.argv[1:])
n_commands = 0
with tempfile.TemporaryDirectory() as folder:
    scratch = Path(folder)
    shutil.copytree(checkout / "examples", scratch / "examples")
    (scratch / "build").mkdir()
    (scratch / "build/eave").symlink_to(program)
    for page in ["README.md", "doc/getting-started.md"]:
        text = (checkout / page).read_text()
        for name, content in re.findall(r"`(\w+\.prm)`:\s+```prm\n(.*?)```", text, re.S):
            (scratch / name).write_text(content)
        for command in re.findall(r"^build/eave .*", text, re.M):
            subprocess.run(command, shell=True, check=True, cwd=scratch)
            n_commands += 1
assert n_commands >= 6, n_commands
