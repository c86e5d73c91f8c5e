"""`ray up` on test hosts, a submitted campaign, a partition, a lost host, and `ray down`.

Usage, as root: python tests/cluster/drill.py FOLDER_OF_WHEELS

It starts itself again inside new namespaces, so that nothing can leave the machine and every
process, link and mount is gone when it ends, however it ends.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
from hosts import Host, make_bridge, run

sys.path.insert(0, str(Path(__file__).parents[1]))
from support import ROOT, assert_same_results, assert_whole, wait_until

ADDRESSES = {
    "laptop": "10.77.0.2",
    "head": "10.77.0.10",
    "worker1": "10.77.0.11",
    "worker2": "10.77.0.12",
}
BLANKS = {
    "head_ip": ADDRESSES["head"],
    "worker_ips": f"[{ADDRESSES['worker1']}, {ADDRESSES['worker2']}]",
    "ssh_user": "root",
    "ssh_private_key": "~/.ssh/lab",
}


def filled_in(text):
    for key, value in BLANKS.items():
        text, count = re.subn(rf"(?m)^  (?:# )?({key}:) +# FILL IN.*$", rf"  \1 {value}", text)
        assert count == 1, key
    return text


def drill(folder, wheels):
    run("ip", "link", "set", "lo", "up")
    make_bridge()
    run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key := folder / "key")
    laptop, head, worker1, worker2 = (
        Host(name, ADDRESSES, folder, key, wheels, hidden="" if name == "laptop" else ROOT)
        for name in ADDRESSES
    )
    checkout = laptop.home / "gazelle-campaign"
    shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "results", "__pycache__"))
    shutil.copytree(Path(__file__).with_name("project"), laptop.home / "project")
    (checkout / "cluster.yaml").write_text(filled_in((checkout / "cluster.yaml").read_text()))
    manual = (ROOT / "docs/cluster.md").read_text()

    def user(line, background=False):
        assert line in manual, f"docs/cluster.md does not show: {line}"
        if background:
            print(f"laptop$ {line} &", flush=True)
            return laptop.start(f"cd gazelle-campaign; exec script -qec '{line}' /dev/null")
        print(f"laptop$ {line}", flush=True)
        return laptop.sh(f"cd gazelle-campaign; {line}", show=False)

    def runs():
        files = list((head.home / "results/study/runs").glob("*.parquet"))
        return pd.read_parquet(files) if files else pd.DataFrame({"node": []})

    def patiently(condition):
        wait_until(lambda: condition() or time.sleep(1), seconds=600)

    try:
        user("ray up -y cluster.yaml")
        all_cores = f"/{3.0 * os.cpu_count()} CPU"
        patiently(lambda: all_cores in user("ray exec cluster.yaml 'ray status'") or time.sleep(15))
        closed = worker1.sh(f"exec 3<>/dev/tcp/{head.address}/8265", check=False)
        assert "refused" in closed, "the dashboard is open to other machines"

        user("ray dashboard cluster.yaml", background=True)
        patiently(lambda: "8265" in laptop.sh("ss -ltn", show=False))
        ask = "import urllib.request as u; u.urlopen('http://127.0.0.1:8265/api/jobs/')"
        assert "401" in laptop.sh(f'python -c "{ask}"', check=False), "no token is asked for"
        user(
            "ray job submit --address http://127.0.0.1:8265 --no-wait --working-dir ../project"
            " -- campaign run study.toml"
        )
        laptop.cable(plugged=False)
        patiently(lambda: runs()["node"].nunique() == 3)
        worker1.cable(plugged=False)
        time.sleep(8)
        worker1.cable(plugged=True)
        worker2.power_off()
        midway = runs()["node"].value_counts()
        assert midway.sum() < 180, "the campaign was over before the host was lost"
        patiently(
            lambda: len(runs()) == 180 and not (head.home / "results/study/_incoming").exists()
        )
        laptop.cable(plugged=True)

        assert "180 of 180" in user("ray exec cluster.yaml 'campaign status results/study'")
        user("ray rsync-down cluster.yaml '~/results/study/' ../study/")
        user("ray down -y cluster.yaml")
        for host in (head, worker1):
            wait_until(lambda host=host: "raylet" not in host.sh("ps -e", show=False), seconds=180)
    except BaseException:
        logs = "tail -n 30 /tmp/ray/session_latest/logs/{monitor.{log,err,out},job-driver*}"
        print(head.sh(logs, check=False))
        raise
    user("campaign report ../study")
    laptop.sh("cd project; NO_WAITING=1 campaign run study.toml --out ../local")
    assert_whole(laptop.home / "study")
    assert_same_results(laptop.home / "study", laptop.home / "local")
    assert not any((host.home / "results").exists() for host in (worker1, worker2))
    counts = pd.read_parquet(laptop.home / "study/runs")["node"].value_counts()
    assert set(counts.index) == {"head", "worker1", "worker2"}
    assert counts["worker1"] > midway["worker1"], "worker1 did no work after its partition healed"
    print(f"Passed: equal to a local run, bit for bit. Runs by node: {counts.to_dict()}")


def main():
    wheels = Path(sys.argv[1]).resolve()
    if len(sys.argv) > 2:
        assert os.getpid() == 1, "the drill must be alone in its own namespaces"
        return drill(Path(sys.argv[2]), wheels)
    tools = ("unshare", "nsenter", "ip", "ss", "ssh", "sshd", "rsync", "script", "ps")
    missing = [
        tool for tool in tools if not shutil.which(tool, path=f"{os.defpath}:/usr/sbin:/sbin")
    ]
    if missing or os.geteuid():
        sys.exit(f"The drill needs root and {', '.join(missing or tools)}.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="drill") as folder:
        shutil.copytree(wheels, own := Path(folder, "wheels"))
        unshare = ["unshare", "--net", "--pid", "--mount", "--fork", "--kill-child", "--mount-proc"]
        with subprocess.Popen([*unshare, sys.executable, __file__, own, folder]) as inside:
            try:
                return inside.wait()
            finally:
                inside.kill()
                time.sleep(2)  # for the kernel to end all that ran inside, before its files go


if __name__ == "__main__":
    sys.exit(main())
