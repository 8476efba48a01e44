"""What the service answers. Fields have the API's names, and a `repr` leaves out keys, codes and tokens."""

from ._generated.models import *  # noqa: F403
from ._generated.models import __all__ as __all__
