"""The build hook that puts localgp.jar into the Python wheel."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        jar = os.environ.get("LOCALGP_JAR") or self._build_jar()
        # An editable install takes the jar from the checkout, where later builds replace it.
        if version != "editable":
            build_data["force_include"][str(Path(jar).resolve())] = "localgp/localgp.jar"

    def _build_jar(self) -> Path:
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit(
                "Building localgp needs a JDK 17 and Maven (mvn). "
                "Install them, or set LOCALGP_JAR to a built localgp.jar."
            )
        options = ["-B", "-q", "-Dquick", "-Dmaven.test.skip", "-pl", "spark-job", "-am"]
        subprocess.run([maven, *options, "package"], cwd=self.root, check=True)
        return Path(self.root, "spark-job", "target", "localgp.jar")
