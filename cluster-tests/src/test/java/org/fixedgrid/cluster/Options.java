package org.fixedgrid.cluster;

import java.util.List;
import java.util.stream.Stream;

/** A command line being put together. */
record Options(List<String> list) {
  static Options of(Object... words) {
    return new Options(List.of()).with(words);
  }

  Options with(Object... words) {
    return with(Stream.of(words).map(Object::toString).toList());
  }

  Options with(List<String> words) {
    return new Options(Stream.concat(list.stream(), words.stream()).toList());
  }

  Options conf(String key, Object value) {
    return with("--conf", key + "=" + value);
  }
}
