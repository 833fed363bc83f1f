package org.fixedgrid.draw.picture;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.fixedgrid.draw.coast.Coastlines;

/** One HTML file that needs no other and no network. Every string given to it is plain text. */
public final class HtmlReport {
  private static final Pattern NUMBER = Pattern.compile("[-+−±]?[0-9][0-9,.]*([eE][-+]?[0-9]+)?%?");
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <link rel="icon" href="data:,">
      <style>
      body { font: 15px/1.5 system-ui, sans-serif; color: #22262b; background: #fff;
             max-width: 72rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
      h1 { font-size: 1.6rem }
      h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #d5dbe3 }
      .warning { background: #fdf0e6; border-left: 4px solid #d9601a; padding: .6rem 1rem }
      .table { overflow-x: auto; margin: 1rem 0 }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums }
      th, td { padding: .25rem .7rem; border-bottom: 1px solid #e3e6ea; text-align: left }
      th { vertical-align: bottom; border-color: #5c6570 }
      .number { text-align: right; white-space: nowrap }
      figure { margin: 1.2rem 0 }
      img { max-width: 100%; height: auto }
      figcaption, footer { color: #5c6570; font-size: .9rem }
      footer { margin-top: 3rem }
      </style>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);

  public HtmlReport(String title) {
    element("title", "", title).element("h1", "", title);
  }

  public HtmlReport heading(String text) {
    return element("h2", "", text);
  }

  public HtmlReport paragraph(String text) {
    return element("p", "", text);
  }

  /** A paragraph that stands out. */
  public HtmlReport warning(String text) {
    return element("p", " class=\"warning\"", text);
  }

  /** Columns of numbers are aligned to the right. */
  public HtmlReport table(List<String> header, List<List<String>> rows) {
    String[] styles = new String[header.size()];
    html.append("<div class=\"table\"><table>\n<tr>");
    for (int j = 0; j < styles.length; j++) {
      int column = j;
      boolean numbers =
          rows.stream()
              .map(row -> row.get(column))
              .allMatch(cell -> cell.isEmpty() || NUMBER.matcher(cell).matches());
      styles[j] = numbers ? " class=\"number\"" : "";
      element("th", styles[j], header.get(j));
    }
    for (List<String> row : rows) {
      html.append("</tr><tr>");
      for (int j = 0; j < styles.length; j++) {
        element("td", styles[j], row.get(j));
      }
    }
    html.append("</tr></table></div>\n");
    return this;
  }

  /** A table that is folded away under a title until the reader opens it. */
  public HtmlReport foldedTable(String title, List<String> header, List<List<String>> rows) {
    html.append("<details>");
    element("summary", "", title).table(header, rows);
    html.append("</details>\n");
    return this;
  }

  public HtmlReport figure(Picture picture, String caption) {
    html.append("<figure><img alt=\"")
        .append(escape(caption))
        .append("\" src=\"data:image/png;base64,")
        .append(Base64.getEncoder().encodeToString(picture.png()))
        .append("\">");
    element("figcaption", "", caption);
    html.append("</figure>\n");
    return this;
  }

  /** The whole file, in UTF-8. */
  public byte[] bytes() {
    return (html + "<footer>Made by fixedgrid. " + Coastlines.CREDIT + "</footer>\n</html>\n")
        .getBytes(StandardCharsets.UTF_8);
  }

  private HtmlReport element(String tag, String attributes, String text) {
    html.append('<').append(tag).append(attributes).append('>').append(escape(text));
    html.append("</").append(tag).append(">\n");
    return this;
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("\\p{Cc}", " ");
  }
}
