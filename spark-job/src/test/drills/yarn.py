"""HDFS, and YARN with a resource manager and two node managers, on loopback."""

import contextlib
import getpass
import json
import os
import re
import shutil
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import psutil
from job import HOME, TARGET, TEST_CLASSES, work_folder
from processes import LOOPBACK, Words, free_port, started, wait_for
from standalone import OLDEST, Spark, commands, distribution

# A JVM that does no arithmetic to speak of is done sooner without its slower compiler.
BRIEF = "-XX:TieredStopAtLevel=1"

LOGGING = """
log4j.rootLogger=INFO,out
log4j.appender.out=org.apache.log4j.ConsoleAppender
log4j.appender.out.layout=org.apache.log4j.SimpleLayout
"""


def write_site(path: Path, settings: dict[str, object]) -> None:
    root = ElementTree.Element("configuration")
    for name, value in settings.items():
        entry = ElementTree.SubElement(root, "property")
        ElementTree.SubElement(entry, "name").text = name
        ElementTree.SubElement(entry, "value").text = str(value)
    ElementTree.ElementTree(root).write(path)


def address() -> str:
    return f"{LOOPBACK}:{free_port()}"


def configure(conf: Path, files: "Hdfs") -> None:
    """The limits on a container's size stay Hadoop's, and one over its memory is killed."""
    conf.mkdir()
    any_port = f"{LOOPBACK}:0"
    core = {
        "fs.defaultFS": files.address,
        "hadoop.tmp.dir": conf.parent / "disk",
    }
    hdfs = {
        "dfs.replication": 1,
        "dfs.namenode.http-address": files.web,
        "dfs.datanode.hostname": LOOPBACK,
        **{f"dfs.datanode.{server}address": any_port for server in ("", "ipc.", "http.")},
    }
    manager = ("", "scheduler.", "resource-tracker.", "admin.", "webapp.")
    yarn = {
        **{f"yarn.resourcemanager.{server}address": address() for server in manager},
        **{f"yarn.nodemanager.{s}address": any_port for s in ("", "localizer.", "webapp.")},
        "yarn.nodemanager.hostname": LOOPBACK,
        "yarn.nodemanager.bind-host": LOOPBACK,
        "yarn.nodemanager.resource.memory-mb": 16384,
        # Without this, the node leaves the limit to control groups, which it does not have here.
        "yarn.nodemanager.resource.memory.enforced": "false",
        "yarn.nodemanager.vmem-check-enabled": "false",
        "yarn.nodemanager.disk-health-checker.enable": "false",
        "yarn.nodemanager.env-whitelist": "JAVA_HOME,PATH,SPARK_LOCAL_IP",
        "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": 200,
    }
    queues = {"root.queues": "default", "root.default.capacity": 100}
    queues["maximum-am-resource-percent"] = 1
    write_site(conf / "core-site.xml", core)
    write_site(conf / "hdfs-site.xml", hdfs)
    write_site(conf / "yarn-site.xml", yarn)
    write_site(
        conf / "capacity-scheduler.xml",
        {f"yarn.scheduler.capacity.{name}": value for name, value in queues.items()},
    )


@dataclass(frozen=True)
class Hdfs:
    """Files, through the name node's web interface."""

    address: str
    web: str

    def ask(self, method: str, path: str, operation: str, data: bytes | None = None) -> bytes:
        query = urllib.parse.urlencode({"op": operation, "user.name": getpass.getuser()})
        url = f"http://{self.web}/webhdfs/v1{urllib.parse.quote(path)}?{query}"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            return bytes(direct.open(urllib.request.Request(url, method=method)).read())
        except urllib.error.HTTPError as reply:
            if reply.code != 307:
                raise
            upload = urllib.request.Request(reply.headers["Location"], data, method=method)
            return bytes(direct.open(upload).read())

    def put(self, file: Path, path: str) -> str:
        self.ask("PUT", path, "CREATE", file.read_bytes())
        return f"hdfs://{path}"

    def names(self, path: str) -> list[str]:
        listing = json.loads(self.ask("GET", path, "LISTSTATUS"))
        return [entry["pathSuffix"] for entry in listing["FileStatuses"]["FileStatus"]]

    def finished_chunks(self, out: str) -> int:
        work = work_folder(Path(out))
        try:
            runs = [name for name in self.names(str(work)) if name.startswith("run-")]
            parts = [name for run in runs for name in self.names(f"{work}/{run}/parts")]
        except urllib.error.HTTPError as reply:
            if reply.code != 404:
                raise
            return 0
        return sum(name.endswith(".receipt") for name in parts)

    def download(self, path: str, folder: Path) -> Path:
        folder.mkdir()
        for name in self.names(path):
            (folder / name).write_bytes(self.ask("GET", f"{path}/{name}", "OPEN"))
        return folder


@dataclass(frozen=True)
class Hadoop:
    folder: Path
    hdfs: Hdfs

    @property
    def conf(self) -> Path:
        return self.folder / "conf"

    def submit(self, version: str, folder: Path, job: Words, *options: str) -> Words:
        """The command that the template gives, to run in the folder. It has one executor."""
        spark = Spark(distribution(version))
        defaults = [
            f"spark.yarn.jars=local:{spark.home}/jars/*",
            "spark.yarn.report.interval=200ms",
            "spark.ui.enabled=false",
            f"spark.driver.defaultJavaOptions={BRIEF}",
            f"spark.yarn.am.extraJavaOptions={BRIEF}",
        ]
        (folder / "spark-defaults.conf").write_text("\n".join(defaults))
        shutil.copytree(HOME / "conf", folder / "conf", dirs_exist_ok=True)
        flag, joined = commands((HOME / "conf/yarn.conf").read_text())
        command = joined if version == OLDEST else flag
        env = {**spark.env, "SPARK_CONF_DIR": folder, "HADOOP_CONF_DIR": self.conf}
        env["SPARK_SUBMIT_OPTS"] = BRIEF
        return [
            *("env", *(f"{name}={value}" for name, value in env.items())),
            *("bash", "-c", f'set -e; PATH="$SPARK_HOME/bin:$PATH"; {command} "$@"', "bash"),
            *("--conf", "spark.executor.instances=1", *options, TARGET / "localgp.jar", *job),
        ]

    def drivers(self, printed: str) -> list[str]:
        """What each attempt at the driver wrote, of the application that spark-submit named."""
        (application,) = set(re.findall(r"application_\d+_\d+", printed))
        logs = self.folder.glob(f"nodes/*/logs/{application}/container_*_000001")
        return [
            (log / "stderr").read_text() + (log / "stdout").read_text()
            for log in sorted(logs, key=lambda log: log.name)
        ]

    def containers(self) -> list[psutil.Process]:
        """Their JVMs. YARN gives each a session of its own, so they are known by their folders."""
        return [
            process
            for process in psutil.process_iter(["cwd", "name"])
            if process.info["name"] == "java"
            and self.folder / "nodes" in Path(process.info["cwd"] or "/").parents
        ]


@contextlib.contextmanager
def hadoop(folder: Path) -> Iterator[Hadoop]:
    made, log = Hadoop(folder, Hdfs(f"hdfs://{address()}", address())), folder / "servers.log"
    configure(made.conf, made.hdfs)
    (folder / "log4j.properties").write_text(LOGGING)
    java = Path(os.environ.get("JAVA_HOME") or Path(str(shutil.which("java"))).resolve().parents[1])
    words: Words = [
        *(java / "bin/java", "-Xmx600m", BRIEF, "-XX:+UseSerialGC"),
        "--add-opens=java.base/java.lang=ALL-UNNAMED",
        *(f"-Djava.io.tmpdir={folder}", f"-Duser.home={folder}"),
        f"-Dlog4j.configuration={(folder / 'log4j.properties').as_uri()}",
        *("-cp", f"{made.conf}:{TEST_CLASSES}:{TARGET}/servers/*"),
        *("localgp.internal.drill.HadoopServers", folder / "nodes/0", folder / "nodes/1"),
    ]
    try:
        with started(words, log, {"JAVA_HOME": str(java)}) as servers:
            wait_for(lambda: "The servers are ready" in log.read_text(), servers, log)
            yield made
    finally:
        for container in made.containers():
            with contextlib.suppress(psutil.NoSuchProcess):
                container.kill()
