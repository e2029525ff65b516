"""The Windows installer and portable zip."""

from pathlib import Path

HERE = Path(__file__).parent
