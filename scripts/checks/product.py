"""Runs fixedgrid for the checks against other programs."""
import atexit
import json
import os
import shlex
import subprocess
import sys
from functools import cache
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
SHARED = CHECKOUT.parent / "shared"
LAUNCHER = CHECKOUT / "scripts/fixedgrid"
WARM_COMMANDS = CHECKOUT / "spark-job/src/test/java/org/fixedgrid/testing/WarmCommands.java"


@cache
def warm_jvm() -> subprocess.Popen[str]:
    """One for a whole check, since starting Spark takes longer than its commands do."""
    jvm = subprocess.Popen([LAUNCHER], cwd=CHECKOUT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8",
                           env=os.environ | {"FIXEDGRID_MAIN": str(WARM_COMMANDS), "SPARK_HOME": "", "SPARK_CONF_DIR": ""})
    atexit.register(jvm.communicate)
    return jvm


def fixedgrid(*args: object, code: int = 0) -> str:
    """What a command prints, standard error last. Any exit code but `code` ends the check."""
    words = list(map(str, args))
    jvm = warm_jvm()
    assert jvm.stdin and jvm.stdout
    print(json.dumps(words), file=jvm.stdin, flush=True)
    line = jvm.stdout.readline()
    if not line:
        sys.exit(f"The JVM ended during fixedgrid {shlex.join(words)}")
    answer = json.loads(line)
    return expect(code, words, answer["code"], answer["printed"])


def launched(*args: object, code: int = 0) -> str:
    """The same in a JVM of its own, which takes Spark's options too."""
    words = list(map(str, args))
    done = subprocess.run([LAUNCHER, *words], cwd=CHECKOUT, capture_output=True, text=True, check=False)
    return expect(code, words, done.returncode, done.stdout + done.stderr)


def expect(wanted: int, words: list[str], code: int, printed: str) -> str:
    if code != wanted:
        sys.exit(f"fixedgrid {shlex.join(words)} gave exit code {code}:\n{printed}")
    return printed
