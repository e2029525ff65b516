"""Any chart, on a card: a title, a legend clear of the data, a read-out under the pointer, Copy and Save."""

import html
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QCursor, QGuiApplication, QImage
from PySide6.QtWidgets import QFileDialog, QFrame, QLabel, QToolTip

from models.errors import InputError
from models.files.safe_write import write_file
from models.result import Chart, Layout, Mark, Series
from ui.preferences import Preferences
from ui.views.map_plot import map_key
from ui.views.plot import BAND_OPACITY, Plot, series_colour
from ui.views.special_plots import heat_key, waterfall_key
from ui.widgets import column, label, message_label, row, set_message, tell, tip, tool_button

PICTURE_SCALE = 2
_SHORTEST, _TALLEST = 160, 480
_HEIGHTS = {Layout.PLAIN: 270, Layout.STACKED: 270, Layout.MAP: 480}
_KEYS = {Mark.LINE: "━━", Mark.DASHED: "▪&nbsp;▪&nbsp;▪", Mark.POINTS: "●", Mark.LINE_AND_POINTS: "●", Mark.BARS: "■"}


class ChartCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")
        self.chart: Chart | None = None
        self.plot, self._is_fitted = Plot(), False
        self._title, self._note = label("", "heading", wrap=True), message_label("muted")
        self._legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self._buttons = (
            tool_button("content-copy", "Copy the chart as a picture", self.copy),
            tool_button("download-outline", "Save the chart as a picture", self.save),
        )
        self.header = header = row(self._title, *self._buttons)
        header.setStretch(0, 1)
        self.lines = column(header, self._legend, self.plot, self._note, margin=10, spacing=2)
        self.setLayout(self.lines)
        self.plot.scene().sigMouseMoved.connect(self._read_out)

    def set_block(self, chart: Chart) -> None:
        self.chart = chart
        self._title.setText(chart.title)
        self.plot.setAccessibleName(chart.title)
        set_message(self._note, chart.data.note)
        self._legend.setText(_legend(chart))
        self.draw(chart)

    def draw(self, chart: Chart) -> None:
        if not self._is_fitted:
            self.plot.setFixedHeight(_HEIGHTS.get(chart.layout, 330))
        self.plot.draw(chart)

    def fit_to(self, height: int, width: int) -> None:
        """Make the card this tall, as far as the plot stays in proportion."""
        around = self.heightForWidth(width) - self.plot.maximumHeight()
        self.plot.setFixedHeight(min(max(height - around, _SHORTEST), _TALLEST))
        self._is_fitted = True

    def picture(self) -> QImage:
        image = QImage(self.size() * PICTURE_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(PICTURE_SCALE)
        for button in self._buttons:
            button.hide()
        self.render(image, QPoint())
        for button in self._buttons:
            button.show()
        return image

    def copy(self) -> None:
        QGuiApplication.clipboard().setImage(self.picture())

    def save(self) -> None:
        proposed = Preferences().folder / "Chart.png"
        name, _ = QFileDialog.getSaveFileName(self, "Save the chart", str(proposed), "PNG pictures (*.png)")
        if name:
            content = QBuffer()
            self.picture().save(content, "PNG")  # type: ignore[call-overload]
            try:
                write_file(Path(name if Path(name).suffix else f"{name}.png"), bytes(content.data().data()))
            except InputError as error:
                tell(self, "The chart was not saved", str(error))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and getattr(self, "chart", None) is not None:
            self.draw(self.chart)  # type: ignore[arg-type]
        super().changeEvent(event)

    def _read_out(self, point: QPointF) -> None:
        text = tip(self.plot.read_out(point)).replace(" ", "&nbsp;").replace("\n", "<br>")
        QToolTip.showText(QCursor.pos(), text, self.plot)


def _legend(chart: Chart) -> str:
    if chart.layout is Layout.HEAT_MAP:
        return heat_key(chart)
    if chart.layout is Layout.MAP:
        return map_key(chart)
    if chart.layout is Layout.WATERFALL:
        return waterfall_key(chart)
    return " &nbsp;&nbsp; ".join(
        f"{_key(chart, series)}&nbsp;" + html.escape(chart.label(series)).replace(" ", "&nbsp;")
        for series in chart.series
    )


def _key(chart: Chart, series: Series) -> str:
    colour = series_colour(chart, series)
    if series.mark is not Mark.BAND:
        return f'<span style="color:{colour}">{_KEYS[series.mark]}</span>'
    # A band is darker for each that it lies over.
    so_far = chart.series[: chart.series.index(series) + 1]
    layers = sum(each.mark is Mark.BAND and series_colour(chart, each) == colour for each in so_far)
    shade = f"#{round(255 * (1 - (1 - BAND_OPACITY) ** layers)):02X}{colour[1:]}"
    inside = "&nbsp;" * 6 if series.is_bare_band else _KEYS[Mark.LINE]
    return f'<span style="color:{colour}; background-color:{shade}">{inside}</span>'
