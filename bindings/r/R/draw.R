# Draws the library's plots on R's graphics devices. This reads only the few parts of SVG that the library writes.

matches <- function(pattern, text) {
  regmatches(text, gregexpr(pattern, text))[[1L]]
}

numbers_in <- function(text) {
  as.numeric(matches("-?[0-9]*[.]?[0-9]+", text))
}

attribute <- function(tag, name, default = NULL) {
  found <- regmatches(tag, regexec(sprintf(" %s=\"([^\"]*)\"", name), tag))[[1L]]
  if (length(found) > 0L) found[2L] else default
}

unescape <- function(text) {
  entities <- c("&lt;" = "<", "&gt;" = ">", "&quot;" = "\"", "&amp;" = "&")
  for (entity in names(entities)) {
    text <- gsub(entity, entities[[entity]], text, fixed = TRUE)
  }
  text
}

# Points are complex numbers. The only arcs are the halves of round markers.
points_of_step <- function(step, from) {
  command <- substr(step, 1L, 1L)
  origin <- if (command %in% letters) from else 0
  numbers <- numbers_in(step)
  last_pair <- function() origin + complex(real = rev(numbers)[2L], imaginary = rev(numbers)[1L])
  switch(toupper(command),
    M = , L = last_pair(),
    H = complex(real = Re(origin) + numbers, imaginary = Im(from)),
    V = complex(real = Re(from), imaginary = Im(origin) + numbers),
    A = (from + last_pair()) / 2 + (from - last_pair()) / 2 * exp(-1i * pi * seq_len(12L) / 12),
    stop("cannot draw the path command ", command)
  )
}

# The pieces of a path, each a vector of points.
pieces_of <- function(path) {
  pieces <- list()
  at <- 0i
  for (step in matches("[A-Za-z][^A-Za-z]*", path)) {
    if (grepl("^[Mm]", step)) {
      pieces <- c(pieces, list(complex()))
    }
    piece <- pieces[[length(pieces)]]
    piece <- c(piece, if (grepl("^[Zz]", step)) piece[1L] else points_of_step(step, at))
    pieces[[length(pieces)]] <- piece
    at <- piece[length(piece)]
  }
  pieces[lengths(pieces) > 1L]
}

# `scale` is the size of a pixel, in inches.
draw_path <- function(tag, origin, scale) {
  fill <- attribute(tag, "fill", "none")
  stroke <- attribute(tag, "stroke")
  for (piece in pieces_of(attribute(tag, "d"))) {
    x <- grid::unit(Re(origin + piece), "native")
    y <- grid::unit(Im(origin + piece), "native")
    if (fill != "none") {
      opacity <- as.numeric(attribute(tag, "fill-opacity", 1))
      grid::grid.polygon(x, y, gp = grid::gpar(col = NA, fill = grDevices::adjustcolor(fill, opacity)))
    }
    if (!is.null(stroke)) {
      width <- 96 * scale * as.numeric(attribute(tag, "stroke-width", 1))
      dashes <- if (is.null(attribute(tag, "stroke-dasharray"))) "solid" else "43"
      grid::grid.lines(x, y, gp = grid::gpar(col = stroke, lwd = width, lty = dashes, lineend = "butt"))
    }
  }
}

draw_text <- function(tag, origin, scale) {
  place <- numbers_in(attribute(tag, "transform", paste(attribute(tag, "x"), attribute(tag, "y"), 0)))
  grid::grid.text(unescape(sub("^[^>]*>", "", tag)), Re(origin) + place[1L], Im(origin) + place[2L],
    default.units = "native", rot = -place[3L], vjust = 0,
    hjust = c(start = 0, middle = 0.5, end = 1)[[attribute(tag, "text-anchor", "start")]],
    gp = grid::gpar(
      col = attribute(tag, "fill", "#1A1A1A"), fontsize = 72 * scale * as.numeric(attribute(tag, "font-size")),
      fontface = attribute(tag, "font-weight", "plain")
    )
  )
}

draw_tags <- function(tags, scale) {
  origins <- 0i # Of the groups that are open, the innermost first.
  for (tag in tags) {
    switch(sub("^<(/?[a-z]+).*", "\\1", tag),
      g = {
        shift <- numbers_in(attribute(tag, "transform", "0 0"))
        origins <- c(origins[1L] + complex(real = shift[1L], imaginary = shift[2L]), origins)
      },
      "/g" = origins <- origins[-1L],
      path = draw_path(tag, origins[1L], scale),
      text = draw_text(tag, origins[1L], scale),
      rect = grid::grid.rect(gp = grid::gpar(col = NA, fill = attribute(tag, "fill"))),
      title = , desc = , "/title" = , "/desc" = , "/text" = , "/svg" = NULL,
      stop("cannot draw ", tag)
    )
  }
}

# As large as fits the device, in its own proportions.
draw_picture <- function(tags) {
  size <- numbers_in(attribute(tags[1L], "viewBox"))[3:4]
  scale <- min(grDevices::dev.size("in") / size)
  grid::pushViewport(grid::viewport(
    width = scale * size[1L], height = scale * size[2L], default.units = "in",
    xscale = c(0, size[1L]), yscale = c(size[2L], 0)
  ))
  on.exit(grid::popViewport())
  draw_tags(tags[-1L], scale)
}

draw_svg <- function(svg) {
  grid::grid.newpage()
  # Recorded as one step, so that it is laid out anew when the window changes its size.
  tags <- matches("<[^<]*", svg)
  grid::grid.record(draw_picture(tags), list(tags = tags, draw_picture = draw_picture))
}
