"""Puts the jar into the wheel, and has Maven build it first if it is missing or stale."""
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        checkout = Path(self.root).resolve().parent
        jar = checkout / "spark-job/target/fixedgrid.jar"
        sources = [checkout / "pom.xml", *(file for module in ("udf", "spark-job")
                                           for pattern in ("pom.xml", "src/main/**/*")
                                           for file in (checkout / module).glob(pattern))]
        if not jar.exists() or any(file.stat().st_mtime > jar.stat().st_mtime for file in sources):
            maven = shutil.which("mvn")
            if maven is None:
                raise RuntimeError("Building fixedgrid from its source needs Maven (mvn). A wheel needs only Java.")
            subprocess.run([maven, "--batch-mode", "--quiet", "-Dquick", "-Dmaven.test.skip=true",
                            "--projects", "udf,spark-job", "package"], cwd=checkout, check=True)
        for file in (jar, checkout / "conf/log4j2.properties", checkout / "LICENSE", checkout / "NOTICE"):
            build_data["force_include"][str(file)] = f"fixedgrid/{file.name}"
