"""Loading what the pages need, off the window's thread."""

import gc
from functools import cache


@cache
def load_analyses() -> None:
    from models.analyses import analyses

    analyses()
    # The libraries' objects last for good, and searching them for garbage would hold the window up.
    gc.freeze()
