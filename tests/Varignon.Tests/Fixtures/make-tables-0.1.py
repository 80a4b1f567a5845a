"""Saves in tables-0.1.json the plan that release 0.1.0 makes of each case of tables.json that it accepts.

Many of these are misreadings, which must still verify as they were made. Only that release may make them.
"""

import json
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
assert subprocess.check_output(["varignon", "--version"], text=True).strip() == "0.1.0"

plans = {}
for case in json.loads((HERE / "tables.json").read_text()):
    with tempfile.TemporaryDirectory() as folder:
        if "folder" in case:
            shutil.copytree(HERE / "tables" / case["folder"], folder, dirs_exist_ok=True)
        for name, text in case.get("files", {}).items():
            Path(folder, name).write_bytes(text.encode())
        command = ["varignon", case.get("verb", "solve"), *shlex.split(case["args"]), "--json"]
        for options in ([], ["--skip-invalid"]):
            run = subprocess.run(command + options, cwd=folder, capture_output=True, text=True)
            if run.returncode == 0:
                plans[case["name"]] = json.loads(run.stdout) | {"directory": "."}
                break

lines = (f"{json.dumps(name)}: {json.dumps(plan, ensure_ascii=False)}" for name, plan in plans.items())
(HERE / "tables-0.1.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
