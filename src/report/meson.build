sources += files(
  'csv.c', 'display.c', 'effort.c', 'fold.c', 'html.c', 'json.c', 'json_read.c', 'json_scan.c', 'markup.c', 'page.c',
  'page_catalogue.c', 'page_check.c', 'page_description.c', 'page_fit.c', 'page_study.c', 'rounding.c', 'sections.c',
  'text.c', 'text_width.c',
  'plot/axis.c', 'plot/boxes.c', 'plot/canvas.c', 'plot/captures.c', 'plot/design.c', 'plot/effects.c',
  'plot/estimates.c', 'plot/marks.c', 'plot/models.c', 'plot/move_grid.c', 'plot/move_ring.c', 'plot/movement.c',
  'plot/plots.c', 'plot/posterior.c', 'plot/profile.c', 'plot/residuals.c', 'plot/rows.c', 'plot/scales.c',
  'plot/subjects.c', 'plot/svg.c', 'plot/truth.c',
)
