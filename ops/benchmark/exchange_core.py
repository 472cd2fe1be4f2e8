"""exchange-core, a Java engine, as a second peer. It needs Java 17 and Maven."""

import shutil
import subprocess
from pathlib import Path

from ops.benchmark.flow import Step

SOURCE = Path(__file__).with_name("exchange-core")
# Its Chronicle libraries reach into the JDK.
OPENED = ["java.lang", "java.lang.reflect", "java.io", "java.nio", "java.util", "sun.nio.ch"]


def prepare(steps: list[Step], folder: Path) -> list[str] | None:
    """The command that runs the flow, or None if exchange-core cannot be had."""
    classpath, flow = folder / "classpath", folder / "steps.csv"
    resolve = ["mvn", "--quiet", "--batch-mode", "--file", str(SOURCE / "pom.xml")]
    resolve += ["dependency:build-classpath", f"-Dmdep.outputFile={classpath}"]
    if not shutil.which("mvn") or subprocess.run(resolve, capture_output=True).returncode:
        return None
    flow.write_text("".join(",".join(map(str, step)) + "\n" for step in steps))
    opens = [f"--add-opens=java.base/{name}=ALL-UNNAMED" for name in OPENED]
    return ["java", *opens, "-cp", classpath.read_text(), str(SOURCE / "Peer.java"), str(flow)]


def run(command: list[str]) -> tuple[float, int]:
    """Seconds in its pipeline once warm, with commands ready in memory; and its volume."""
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    seconds, volume = done.stdout.split()[-2:]
    return float(seconds), int(volume)
