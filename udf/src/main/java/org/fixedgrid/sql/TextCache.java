package org.fixedgrid.sql;

import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Parses each distinct string of one argument once. A constant costs one comparison a row. */
final class TextCache<T> implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MAX_ENTRIES = 1024;

  interface Parser<T> extends Serializable {
    T parse(String text);
  }

  private record Entry<T>(UTF8String text, T value) {}

  /** The entry that a string led to. The string itself is never read again. */
  private record Recent<T>(UTF8String given, Entry<T> entry) {}

  private final Parser<T> parser;

  // Each task has its own copy. Where threads do share one, a race only parses a string again.
  private transient @Nullable Recent<T> last;
  private transient @Nullable Map<UTF8String, Entry<T>> earlier;

  TextCache(Parser<T> parser) {
    this.parser = parser;
  }

  @SuppressWarnings("ReferenceEquality") // A literal is the same object in every row.
  T get(UTF8String text) {
    Recent<T> recent = last;
    return recent != null && (recent.given == text || recent.entry.text.equals(text))
        ? recent.entry.value
        : find(text);
  }

  private T find(UTF8String text) {
    Map<UTF8String, Entry<T>> known = earlier;
    if (known == null || known.size() >= MAX_ENTRIES) {
      known = new ConcurrentHashMap<>();
      earlier = known;
    }
    Entry<T> entry = known.get(text);
    if (entry == null) {
      // Spark reuses the bytes behind a column's strings, so the key is a copy.
      String copy = text.toString();
      entry = new Entry<>(UTF8String.fromString(copy), parser.parse(copy));
      known.put(entry.text, entry);
    }
    last = new Recent<>(text, entry);
    return entry.value;
  }
}
