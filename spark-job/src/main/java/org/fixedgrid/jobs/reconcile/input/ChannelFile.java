package org.fixedgrid.jobs.reconcile.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fixedgrid.io.storage.CsvFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Channels;

/** Reads the CSV file of {@code --channels}. */
public final class ChannelFile {
  private ChannelFile() {}

  public static Channels read(Storage storage, String path) throws IOException {
    // Names that differ only in case would make two channels that are never compared.
    Map<String, String> spellings = new HashMap<>();
    Channels.BUILT_IN.entries().forEach(row -> spellings.put(folded(row.channel()), row.channel()));
    Map<List<String>, String> seen = new HashMap<>();
    List<Channels.Entry> entries = new ArrayList<>();
    for (CsvFile.Row row :
        new CsvFile("--channels", path).read(storage, 1, List.of("source", "band", "channel"))) {
      String source = row.text("source");
      String band = row.text("band");
      String typed = row.text("channel");
      String channel = spellings.computeIfAbsent(folded(typed), unused -> typed);
      String earlier = seen.putIfAbsent(List.of(folded(source), folded(band)), channel);
      if (earlier == null) {
        entries.add(new Channels.Entry(source, band, channel));
      } else if (!earlier.equals(channel)) {
        throw row.refusal(
            "puts " + source + " " + band + " in " + channel + ", but it is already in " + earlier);
      }
    }
    return new Channels(entries);
  }

  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
