# Only what rotaframe uses. Matplotlib ships no types for its 3D toolkit.
from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.transforms import Bbox

class Axes3D(Axes):
    xy_dataLim: Bbox  # noqa: N815
    zz_dataLim: Bbox  # noqa: N815
    def text3D(self, x: float, y: float, z: float, s: str, **options: object) -> Text: ...  # noqa: N802
