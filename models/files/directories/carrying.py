"""Gives a scheme its directory, and takes out its members' deciles to travel with a project or a job."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from models.errors import InputError
from models.files.directories.store import library_directory, read_lookup
from models.scheme.directory import Directory
from models.scheme.job import Job
from models.scheme.postcodes import Postcodes, postcodes_of
from models.scheme.scheme import Scheme
from models.scheme.sections.postcodes import Postcodes as PostcodeSettings
from models.scheme.settings import SettingError


def with_directory(scheme: Scheme, own: Directory | None) -> Scheme:
    """The scheme's `own` wins over the library's."""
    if own is not None and not own.extract:
        return replace(scheme, directory=own)
    held = library_directory()
    return replace(scheme, directory=held if own is None else own.over(held))


def job_directory(job: Job, locate: Callable[[str], Path]) -> Directory | None:
    if not (job.postcodes and job.postcodes.lookup):
        return None
    try:
        return read_lookup(locate(job.postcodes.lookup))
    except InputError as error:
        raise SettingError(str(error), "postcodes", "lookup") from None


def with_lookup(job: Job, name: str | None) -> Job:
    if name is None and job.postcodes is None:
        return job
    return job.changed(postcodes=(job.postcodes or PostcodeSettings()).changed(lookup=name))


def members_extract(scheme: Scheme) -> Directory | None:
    if scheme.directory is None:
        return None
    # With the files as supplied, in case a correction is taken back.
    keys = np.concatenate([postcodes_of(members).keys for members in (*scheme.supplied, scheme.members)])
    extract = scheme.directory.extract_for(keys)
    return extract if len(extract.keys) else None


def directory_to_csv(directory: Directory) -> bytes:
    postcodes = Postcodes(directory.keys, directory.keys == 0).normalised
    deciles = np.where(directory.deciles, directory.deciles.astype(str), "")
    return pd.DataFrame({"postcode": postcodes, "decile": deciles}).to_csv(index=False, lineterminator="\n").encode()
