"""What the VM boots: a Debian root, its kernel and an initramfs. The first two are cached."""

import lzma
import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "bluez-vm"
MODULES = ("virtio_pci virtio_console 9pnet_virtio 9p sha512_generic ctr jitterentropy_rng drbg ecb cmac aes_generic "
           "ecdh_generic ccm algif_aead algif_hash algif_skcipher hci_vhci").split()
PACKAGES = "bluez bluez-test-tools bluez-meshd dbus procps python3".split()
INIT = """#!/busybox sh
/busybox --install -s /
for module in {modules}; do insmod /modules/$module 2>/dev/null; done
share() {{ mount -t 9p -o trans=virtio,version=9p2000.L,ro,cache=loose,msize=512000 $1 $2; }}
share guest /guest
mount -t proc proc /guest/proc; mount -t sysfs sys /guest/sys; mount -t devtmpfs dev /guest/dev
for dir in run tmp var/lib; do mount -t tmpfs tmp /guest/$dir; done
share host /guest/mnt
for dir in proc sys dev run; do mount -o bind /guest/$dir /guest/mnt/$dir; done
cp /guest-init /link.py /guest/run/
exec switch_root /guest /bin/sh /run/guest-init
"""


def output(*command: object, cwd: Path | None = None, stderr: int | None = None) -> str:
    return subprocess.check_output([str(word) for word in command], text=True, cwd=cwd, stderr=stderr)


def bootstrap(release: str) -> Path:
    """Installs a Debian release into a folder, from the mirror that apt uses. Needs root, once."""
    tree = CACHE / release
    if not (tree / "done").exists():
        mirrors = output("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()
        if not mirrors:
            sys.exit("bluez-vm: apt knows no Debian mirror; run `apt-get update`")
        print(f"bluez-vm: installing {release} into {tree}", file=sys.stderr)
        output("rm", "-rf", "--one-file-system", tree)  # what a failed attempt left
        tree.mkdir(parents=True)
        output("debootstrap", "--variant=minbase", "--include=" + ",".join(PACKAGES), release, tree, mirrors[0])
        for package in tree.glob("var/cache/apt/archives/*.deb"):
            package.unlink()
        (tree / "done").touch()
    return tree


def unpack_kernel(root: Path) -> Path:
    """Unpacks the kernel that apt would install under this root."""
    tree = CACHE / f"kernel-{root.name}".rstrip("-")
    if not (tree / "done").exists():
        tree.mkdir(parents=True, exist_ok=True)
        apt = [f"-oDir::State={root / 'var/lib/apt'}", f"-oDir::State::status={root / 'var/lib/dpkg/status'}",
               f"-oDir::Etc::SourceList={root / 'etc/apt/sources.list'}", "-oDir::Cache::pkgcache=",
               f"-oDir::Etc::SourceParts={root / 'etc/apt/sources.list.d'}", "-oDir::Cache::srcpkgcache="]
        depends = output("apt-cache", *apt, "depends", "linux-image-amd64").split()
        output("apt-get", *apt, "download", "-qq", depends[depends.index("Depends:") + 1],
               cwd=tree, stderr=subprocess.DEVNULL)
        package = next(tree.glob("*.deb"))
        output("dpkg-deb", "-x", package, tree)
        package.unlink()
        if not (tree / "lib").exists():
            (tree / "lib").symlink_to("usr/lib")
        output("depmod", "-b", tree, next(tree.glob("lib/modules/*")).name)
        (tree / "done").touch()
    return tree


def build_initramfs(kernel: Path, work: Path) -> Path:
    root = work / "initramfs"
    (root / "modules").mkdir(parents=True)
    (root / "guest").mkdir()
    version = next(kernel.glob("lib/modules/*")).name
    plan = output("modprobe", "-d", kernel, "-S", version, "--show-depends", "-a", *MODULES)
    files = dict.fromkeys(Path(row.split()[1]) for row in plan.splitlines() if row.startswith("insmod"))
    for file in files:
        code = file.read_bytes()
        (root / "modules" / file.stem).write_bytes(lzma.decompress(code) if file.suffix == ".xz" else code)
    for file in (Path("/bin/busybox"), HERE / "guest-init", HERE / "link.py"):
        shutil.copy(file, root)
    (root / "init").write_text(INIT.format(modules=" ".join(file.stem for file in files)))
    (root / "init").chmod(0o755)
    output("sh", "-c", "find . | cpio -o -H newc --quiet > ../initramfs.cpio", cwd=root)
    return work / "initramfs.cpio"
