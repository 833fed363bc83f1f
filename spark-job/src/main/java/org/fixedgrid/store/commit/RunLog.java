package org.fixedgrid.store.commit;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Release;

/** The folder {@code _runs/}, which has a summary of each run that wrote to an output. */
public final class RunLog {
  public static final String FOLDER = "_runs";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private RunLog() {}

  /** The summary's fields follow the command's name and the version of fixedgrid. */
  public static void stage(Transaction transaction, String command, Instant started, Object summary)
      throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("command", command);
    fields.put("fixedgrid_version", Release.VERSION);
    fields.put("started", started);
    fields.putAll(Json.fields(summary));
    transaction.put(
        FOLDER + "/" + TIME.format(started) + "-" + transaction.id() + ".json", Json.bytes(fields));
  }
}
