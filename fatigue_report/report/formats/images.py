"""A user's logo or photograph in the form that every format can hold."""

import contextlib
import io

from PIL import Image, ImageOps


def _in_rgb(image: Image.Image) -> Image.Image:
    """By the image's own colour profile, where it has a usable one."""
    if profile := image.info.get("icc_profile"):
        with contextlib.suppress(ImportError):
            from PIL import ImageCms

            with contextlib.suppress(ImageCms.PyCMSError, OSError):
                target = ImageCms.createProfile("sRGB")
                return ImageCms.profileToProfile(image, io.BytesIO(profile), target, outputMode="RGB") or image
    return image.convert("RGB")


def is_cmyk(data: bytes) -> bool:
    try:
        return Image.open(io.BytesIO(data), formats=["JPEG"]).mode == "CMYK"
    except OSError:
        return False


def plain_image(data: bytes) -> bytes:
    """Written anew: upright, since Word ignores a camera's note of how it was held, and never in CMYK."""
    with Image.open(io.BytesIO(data)) as image:
        upright, kind = ImageOps.exif_transpose(image), "PNG" if image.format == "PNG" else "JPEG"
    shown = _in_rgb(upright) if upright.mode == "CMYK" else upright
    profile = None if upright.mode == "CMYK" else upright.info.get("icc_profile")
    shown.save(written := io.BytesIO(), kind, quality=95, icc_profile=profile)
    return written.getvalue()
