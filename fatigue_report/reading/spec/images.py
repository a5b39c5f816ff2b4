"""Logos and photographs, which must really be PNG or JPEG images."""

import io
import warnings
from pathlib import Path, PurePosixPath
from typing import Literal

from fatigue_report.reading.files import Files, locate, public_name
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.spec.keys import ImageKeys
from fatigue_report.reading.values import bounds
from fatigue_report.study import Image


def media_type_of(data: bytes, name: str) -> Literal["image/png", "image/jpeg"]:
    from PIL import Image as Pillow
    from PIL import ImageFile

    # Importing WeasyPrint makes Pillow accept files that were cut short, for the whole process.
    lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    too_large = Refusal("image_too_large", name=name, limit=bounds.IMAGE_PIXELS // 10**6)
    try:
        with warnings.catch_warnings(action="ignore"), Pillow.open(io.BytesIO(data), formats=("PNG", "JPEG")) as image:
            if image.width * image.height <= bounds.IMAGE_PIXELS:
                # Decoded, at a reduced size if the format allows, so that a file cut short fails here.
                image.draft(None, (64, 64))
                image.load()
                return "image/png" if image.format == "PNG" else "image/jpeg"
    except Pillow.DecompressionBombError:
        raise too_large from None
    except Exception:
        # Each decoder has its own ways to fail on a damaged file.
        raise Refusal("not_an_image", name=name) from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient
    raise too_large


def read_image(keys: ImageKeys, folder: Path, files: Files, within: str = "") -> Image:
    """`within` is the path, from the spec, of the file that names the image."""
    name = public_name(keys.file)
    data = files.read(locate(folder, keys.file), str(PurePosixPath(within).parent / name), bounds.IMAGE_BYTES)
    called = keys.name or PurePosixPath(name).name
    return Image(name=called, media_type=media_type_of(data, name), data=data, caption=keys.caption)
