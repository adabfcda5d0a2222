"""An invented study and platform of each format version, with the output that it wrote."""

import tarfile
from pathlib import Path


def archive(version, job):
    return Path(__file__).with_name(f"{job}_v{version}.tar.xz")


def unpack(version, job, folder):
    with tarfile.open(archive(version, job)) as packed:
        packed.extractall(folder, filter="data")
    return folder
