"""One module an analysis, each with `chart(findings)`, and the canvas that draws a chart."""
