"""A result as a notebook shows it."""

from base64 import b64encode
from html import escape

from ._abi import ResultHandle, call_for_text, library, listed
from ._tables import frame_of, rows_of

_CHIEF_TABLES = "models", "estimates", "tests", "summary", "trials"
_CHIEF_FACTS = "fit", "data", "level", "ci", "loglik", "aicc", "seed", "replicate_count", "target", "vary", "value"
_MOST_ROWS = 60


def _shown(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _table(result: ResultHandle, name: str) -> str:
    frame = frame_of(result, name).dropna(axis="columns", how="all")
    if frame.empty:
        return ""
    cells = frame.astype(object).where(frame.notna(), "")
    return str(cells.to_html(index=False, border=0, max_rows=_MOST_ROWS, float_format=_shown))


def html_of(result: ResultHandle, svg: str | None) -> str:
    tables = "".join(_table(result, name) for name in _CHIEF_TABLES)
    if tables:
        info = rows_of(result, "info")[0]
        facts = [f"{name}: {_shown(info[name])}" for name in _CHIEF_FACTS if info.get(name) is not None]
        parts = [f"<p><strong>{escape(str(info.get('title') or info['kind']))}</strong>",
                 *(f"<br>{escape(fact)}" for fact in facts), "</p>",
                 *(f"<p><strong>Warning:</strong> {escape(text)}</p>"
                   for text in listed(library.caprecap_result_warning, result)),
                 tables]
    else:
        parts = [f"<pre>{escape(call_for_text(library.caprecap_result_to_text, result))}</pre>"]
    if svg is not None:
        # As an image, its styles and ids cannot clash with those of the notebook.
        parts.append(f'<img alt="Plot" src="data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}">')
    return f"<div>{''.join(parts)}</div>"
