"""Writing the output folder so that its files always come from one and the same run."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from concio.cli import terminal
from concio.cli.common import RefusalError
from concio.wording import Language, say


def results_folder(file: Path, out: Path | None) -> Path:
    return file.with_name(f"{file.stem}-results") if out is None else out


def checked_folder(file: Path, out: Path | None, names: Iterable[str], as_json: bool, lang: Language) -> Path | None:
    """Where the files `names` will go, once it is known that they can; None with `--json`, which writes none."""
    if as_json:
        if out is not None:
            terminal.err(say("cli.out_ignored", lang))
        return None
    check_folder(folder := results_folder(file, out), names, lang)
    return folder


def check_folder(folder: Path, names: Iterable[str], lang: Language) -> None:
    """Refuse a folder in which the files `names` could not be written. Leaves nothing behind."""
    missing: list[Path] = []
    try:
        missing = [path for path in (folder, *folder.parents) if not path.exists()]
        if folder.exists() and not folder.is_dir():
            raise RefusalError(say("cli.out_is_file", lang, path=folder))
        folder.mkdir(parents=True, exist_ok=True)
        for name in names:
            if (folder / name).is_dir():
                raise RefusalError(say("cli.target_is_folder", lang, path=folder / name))
            probe = _temporary(folder / name)
            probe.write_bytes(b"")
            probe.unlink()
    except OSError as error:
        raise RefusalError(say("cli.out_unusable", lang, path=folder, reason=error.strerror or error)) from None
    finally:
        for path in missing:
            with suppress(OSError):
                path.rmdir()


def write_files(folder: Path, files: Mapping[str, bytes], lang: Language) -> None:
    """Replace all the files, or none. If one is locked, the new ones are kept beside the old, as `report.new.html`."""
    staged = {folder / name: _temporary(folder / name) for name in files}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _stage(staged, files)
        try:
            _replace_all(staged)
        except PermissionError as error:
            spare = _keep_beside(staged, files)
            locked = error.filename2 or error.filename
            raise RefusalError(say("cli.locked", lang, path=locked, kept=", ".join(map(str, spare)))) from None
    except OSError as error:
        raise RefusalError(say("cli.write_failed", lang, path=folder, reason=error.strerror or error)) from None
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink()


def _keep_beside(staged: Mapping[Path, Path], files: Mapping[str, bytes]) -> list[Path]:
    """Write the files under the first spare names of which none is locked too."""

    def keep(tag: str) -> list[Path]:
        spare = {target.with_suffix(f".{tag}{target.suffix}"): temporary for target, temporary in staged.items()}
        _stage(spare, files)
        _replace_all(spare)
        return list(spare)

    for tag in ("new", "new2", "new3"):
        with suppress(PermissionError):
            return keep(tag)
    return keep("new4")


def _temporary(target: Path) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}.tmp")


def _stage(staged: Mapping[Path, Path], files: Mapping[str, bytes]) -> None:
    for temporary, content in zip(staged.values(), files.values(), strict=True):
        with temporary.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())


def _replace_all(staged: Mapping[Path, Path]) -> None:
    """Move each temporary file over its target; on any failure, Ctrl-C included, put the earlier files back."""
    earlier = {target: target.read_bytes() for target in staged if target.exists()}
    try:
        for target, temporary in staged.items():
            temporary.replace(target)
    except BaseException:
        for target, temporary in staged.items():
            if temporary.exists():
                continue
            if target in earlier:
                temporary.write_bytes(earlier[target])
                temporary.replace(target)
            else:
                target.unlink()
        raise
