"""Test hosts: each has its own network, processes, name, home and temporary folders, and an sshd.

Make them only inside the drill's own namespaces, where they share a bridge with no route out.
"""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

HOME = "/home/lab"
PYTHON_FOLDER = Path(sys.base_prefix, "bin")
BOOT = """
set -e
hostname "$1"
mount --bind "$2/home" /home; mount --bind "$2/passwd" /etc/passwd
mount --bind "$2/hosts" /etc/hosts
mount -t tmpfs none /dev/shm; mount -t tmpfs none /run; mkdir /run/sshd
mount --bind "$2/tmp" /tmp
[ -z "$3" ] || mount -t tmpfs none "$3"
ip link set lo up
"$4" -f /home/sshd_config
touch /home/up
while :; do sleep 1000 & wait; done
"""
SSHD_CONFIG = """
HostKey /home/lab/.ssh/lab
PermitRootLogin prohibit-password
PasswordAuthentication no
StrictModes no
UsePAM yes
PidFile none
"""


def run(*words):
    subprocess.run(list(map(str, words)), check=True)


def make_bridge():
    run("ip", "link", "add", "lab", "type", "bridge")
    run("ip", "link", "set", "lab", "up")


class Host:
    """`hidden` is a folder that the host must not see."""

    def __init__(self, name, addresses, folder, key, wheels, hidden=""):
        self.name, self.address, disk = name, addresses[name], folder / name
        self.home = disk / "home/lab"
        for path in (self.home / ".ssh", self.home / ".config/pip", disk / "tmp"):
            path.mkdir(parents=True)
        (disk / "tmp").chmod(0o1777)
        shutil.copy(key, self.home / ".ssh/lab")
        shutil.copy(f"{key}.pub", self.home / ".ssh/authorized_keys")
        shutil.copytree(wheels, disk / "home/wheels", copy_function=os.link)
        pip = "[global]\nno-index = true\nfind-links = /home/wheels\n[install]\ncompile = false\n"
        (self.home / ".config/pip/pip.conf").write_text(pip)
        (self.home / ".profile").write_text(f'export PATH="{PYTHON_FOLDER}:$PATH"\n')
        (disk / "home/sshd_config").write_text(SSHD_CONFIG)
        users = [
            line for line in Path("/etc/passwd").read_text().splitlines() if line[:5] != "root:"
        ]
        (disk / "passwd").write_text("\n".join([f"root:x:0:0::{HOME}:/bin/bash", *users, ""]))
        known = [f"{address} {host}\n" for host, address in addresses.items()]
        (disk / "hosts").write_text("127.0.0.1 localhost\n" + "".join(known))

        unshare = [
            "unshare",
            "--net",
            "--pid",
            "--mount",
            "--uts",
            "--fork",
            "--kill-child",
            "--mount-proc",
        ]
        sshd = shutil.which("sshd", path="/usr/sbin:/sbin")
        self.process = subprocess.Popen(
            [*unshare, "bash", "-c", BOOT, "-", name, disk, hidden, sshd], cwd="/"
        )
        while not (disk / "home/up").exists():
            assert self.process.poll() is None, f"{name} did not boot"
            time.sleep(0.05)
        pid = self.process.pid
        self.init = int(Path(f"/proc/{pid}/task/{pid}/children").read_text())
        run("ip", "link", "add", name, "type", "veth", "peer", "name", "eth0", "netns", self.init)
        run("ip", "link", "set", name, "master", "lab", "up")
        self.sh(f"ip address add {self.address}/24 dev eth0 && ip link set eth0 up", show=False)
        assert "default" not in self.sh("ip route", show=False)

    def _command(self, line):
        path = f"PATH={Path(sys.executable).parent}:/usr/sbin:/usr/bin:/sbin:/bin"
        enter = ["nsenter", "--target", str(self.init), "--net", "--pid", "--mount", "--uts"]
        return [*enter, "env", "-i", f"HOME={HOME}", "USER=root", path, "bash", "-c", f"cd; {line}"]

    def sh(self, line, show=True, check=True):
        if show:
            print(f"{self.name}$ {line}", flush=True)
        options = {
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.STDOUT,
        }
        done = subprocess.run(self._command(line), text=True, timeout=900, **options)
        assert not (check and done.returncode), done.stdout[-6000:]
        return done.stdout

    def start(self, line):
        print(f"{self.name}$ {line} &", flush=True)
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return subprocess.Popen(self._command(line), stdin=subprocess.PIPE, **quiet)

    def cable(self, plugged):
        print(f"-- {self.name}'s cable is {'back' if plugged else 'pulled'}", flush=True)
        run("ip", "link", "set", self.name, "up" if plugged else "down")

    def power_off(self):
        print(f"-- {self.name} loses power", flush=True)
        self.process.kill()
        self.process.wait()
