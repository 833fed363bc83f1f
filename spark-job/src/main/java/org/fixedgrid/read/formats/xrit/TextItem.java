package org.fixedgrid.read.formats.xrit;

import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.binary.RecordFields;

/** One {@code key:=value} of a text record. KMA sometimes leaves out the colon. */
record TextItem(String key, String value) {
  /** JMA ends each item with a carriage return, and KMA with a line feed. */
  static List<TextItem> all(String text) {
    List<TextItem> items = new ArrayList<>();
    for (String line : text.split("[\\r\\n\\x00]+", -1)) {
      int equals = line.indexOf('=');
      if (equals > 0) {
        items.add(
            new TextItem(
                line.substring(0, equals).replace(":", "").strip(),
                line.substring(equals + 1).strip()));
      }
    }
    return items;
  }

  double number() {
    try {
      double number = Double.parseDouble(value);
      if (Double.isFinite(number)) {
        return number;
      }
      throw new NumberFormatException(value);
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "The header is damaged: '"
              + RecordFields.printable(key + ":=" + value)
              + "' gives no number",
          e);
    }
  }
}
