package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fixedgrid.probe.Commands;

/** Commands to run one after another in a single spark-submit of the packaged jar. */
final class Application {
  static final String PROBES = Work.TARGET.resolve("fixedgrid-probes.jar").toUri().toString();

  private final Path folder;
  private final Map<String, String> commands = new LinkedHashMap<>();

  Application() throws IOException {
    folder = Work.folder("commands");
  }

  Application add(String name, Options command) {
    commands.put(name, String.join("\t", command.list()));
    return this;
  }

  Application add(String name, Object... command) {
    return add(name, Options.of(command));
  }

  /** The commands called, such as harmonise. */
  List<String> verbs() {
    return commands.values().stream().map(command -> command.split("\t", 2)[0]).toList();
  }

  /** The options must send {@link #PROBES} along. */
  Child submit(Tarball product, Map<String, String> environment, Options options)
      throws IOException {
    Files.write(folder.resolve("commands"), commands.values());
    Options command =
        Options.of(environment.get("SPARK_HOME") + "/bin/spark-submit")
            .with(options.list())
            .with("--class", Commands.class.getName(), product.jar(), folder);
    return new Child("driver", folder, environment, command.list());
  }

  /** The standard output of a command, which must have succeeded. */
  String output(String name) throws IOException {
    return printed(name, 0, ".out");
  }

  /** The standard error of a command, which must have failed. */
  String failure(String name) throws IOException {
    return printed(name, 1, ".err");
  }

  private String printed(String name, int code, String stream) throws IOException {
    int index = new ArrayList<>(commands.keySet()).indexOf(name);
    assertThat(folder.resolve(index + ".code"))
        .as("%s%n%s", commands.get(name), Files.readString(folder.resolve(index + ".err")))
        .hasContent(String.valueOf(code));
    return Files.readString(folder.resolve(index + stream));
  }
}
