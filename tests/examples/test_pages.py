"""The pages that show what the program prints."""

import re
import subprocess
import sys
import unittest
from pathlib import Path

from harness import BIN, ProgramCase

ROOT = Path(__file__).resolve().parents[2]


class Pages(ProgramCase):
    def test_each_command_prints_the_lines_below_it(self):
        for page, count in ("example.md", 2), ("contests.md", 1):
            pairs = re.findall(r"(?s)```sh\n(.*?)```.*?```text\n(.*?)```", (ROOT / "docs" / page).read_text())
            self.assertEqual(len(pairs), count)
            for commands, shown in pairs:
                commands = commands.replace("examples/run.sh", str(BIN / self.program))
                commands = commands.replace(" examples/", f" {ROOT}/examples/")
                said = subprocess.check_output(
                    commands.replace("python3", sys.executable), shell=True, cwd=self.folder, text=True
                )
                self.assertEqual([line for line in shown.splitlines() if line not in said.splitlines()], [])


if __name__ == "__main__":
    unittest.main()
