package org.fixedgrid.jobs.extract;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.text.Words;

/** What a run has to say besides its rows. */
final class ExtractNotes {
  private static final int MAX_NAMED = 10;

  private final Set<String> classes = new TreeSet<>();
  private final Map<String, Rejection> rejections = new TreeMap<>();
  private final List<String> lines = new ArrayList<>();

  /** Notes a band that the places cannot take. */
  boolean takes(Places places, SeriesKey series) {
    boolean takes = places.takes(Kind.parse(series.kind()));
    if (!takes) {
      classes.add(series.band());
    }
    return takes;
  }

  void add(Rejection rejection) {
    rejections.putIfAbsent(rejection.path(), rejection);
  }

  void add(List<String> sentences) {
    lines.addAll(sentences);
  }

  /** {@code empty} are the ids of the places that got no value. */
  List<String> lines(List<String> empty) {
    List<String> all = new ArrayList<>(lines);
    if (!empty.isEmpty()) {
      all.add(
          "No value in any scan for "
              + Words.count(empty.size(), "place")
              + ", out of sight or missing: "
              + String.join(", ", empty.subList(0, Math.min(MAX_NAMED, empty.size())))
              + (empty.size() > MAX_NAMED ? " and more." : "."));
    }
    if (!classes.isEmpty()) {
      all.add(
          "Left out "
              + String.join(", ", classes)
              + ", since classes cannot be averaged. For the share of one, give --define 'share="
              + classes.iterator().next()
              + " = 1'.");
    }
    if (!rejections.isEmpty()) {
      all.add("Rejected " + Words.count(rejections.size(), "file") + ":");
      rejections.values().stream().limit(MAX_NAMED).forEach(each -> all.add("  " + each));
    }
    return all;
  }
}
