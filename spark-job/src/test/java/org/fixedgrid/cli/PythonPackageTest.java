package org.fixedgrid.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ClassUtils;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.text.Json;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the Python package's functions equal to the commands, and its tables to those in Java. */
class PythonPackageTest {
  private static final String HEADER =
      """
      \"""A function for each command. PythonPackageTest writes this file from the commands' own definitions.\"""
      from typing import TYPE_CHECKING

      from fixedgrid._outcome import Summary
      from fixedgrid._run import run, run_extract
      from fixedgrid._words import Definitions, Paths, Text, Time, Words

      if TYPE_CHECKING:
          import pandas
      """;

  @Test
  void eachCommandHasItsFunction() throws IOException {
    Generated.assertCurrent(
        "python/fixedgrid/_commands.py",
        Generated.commands().stream()
            .map(PythonPackageTest::function)
            .collect(Collectors.joining("", HEADER, "")));
  }

  @Test
  void thePlatformsHaveTheSameNames() throws IOException {
    Generated.assertCurrent(
        "python/fixedgrid/platforms.json",
        Json.line(Platforms.namesBySpelling()).strip().replace(",", ",\n ") + "\n");
  }

  private static String function(CommandSpec command) {
    boolean isExtract = command.name().equals("extract");
    List<String> parameters = new ArrayList<>();
    StringBuilder help = new StringBuilder();
    String positional = "None";
    for (ArgSpec each : command.positionalParameters()) {
      positional = each.paramLabel().toLowerCase(Locale.ROOT) + (each.isMultiValue() ? "s" : "");
      parameters.add(
          positional
              + (each.isMultiValue() ? ": Paths" : ": Text")
              + (each.arity().min() > 0 ? "" : " | None = None"));
      help.append(help(positional, each));
    }
    if (!Generated.options(command).isEmpty()) {
      parameters.add("*");
    }
    StringBuilder options = new StringBuilder();
    for (OptionSpec each : Generated.options(command)) {
      String name =
          each.longestName().substring(2).replace('-', '_').replaceFirst("^from$", "from_");
      String type =
          name.equals("points")
              ? "\"Text | pandas.DataFrame | None\" = None"
              : type(each)
                  + (each.type() == boolean.class
                      ? " = False"
                      : each.required() && !isExtract ? "" : " | None = None");
      parameters.add(name + ": " + type);
      options.append("        \"" + each.longestName() + "\": " + name + ",\n");
      help.append(help(name, each));
    }
    return "\n\ndef "
        + command.name()
        + "(\n"
        + parameters.stream().map(each -> "    " + each + ",\n").collect(Collectors.joining())
        + ") -> "
        + (isExtract ? "\"pandas.DataFrame\"" : "Summary")
        + ":\n    \"\"\""
        + String.join("\n    ", command.usageMessage().description())
        + (help.isEmpty() ? "" : "\n\n    Parameters\n    ----------\n" + help + "    ")
        + "\"\"\"\n    return "
        + (isExtract ? "run_extract(" : "run(\"" + command.name() + "\", ")
        + positional
        + ", {\n"
        + options
        + "    })\n";
  }

  private static String help(String name, ArgSpec each) {
    return "    "
        + name
        + "\n        "
        + String.join(" ", each.description())
            .replaceAll("(.{1,100})(?: |$)", "$1\n        ")
            .stripTrailing()
        + "\n";
  }

  private static String type(OptionSpec option) {
    if (option.isMultiValue()) {
      return option.longestName().equals("--define") ? "Definitions" : "Words";
    }
    return switch (ClassUtils.primitiveToWrapper(option.type()).getSimpleName()) {
      case "Boolean" -> "bool";
      case "Integer", "Long" -> "int";
      case "Double" -> "float";
      case "Instant" -> "Time";
      default -> "Words";
    };
  }

  @Test
  void theEngineKnowsEveryPreset() throws IOException {
    Map<String, Object> grids = new TreeMap<>();
    for (String name : Grid.presets()) {
      if (Grid.parse(name) instanceof FixedGrid grid) {
        Map<String, Object> fields = earth(grid.definition(), grid.viewpoint());
        fields.putAll(
            Map.of(
                "lon",
                grid.viewpoint().lonDeg(),
                "size",
                grid.lines(),
                "step_urad",
                grid.lattice().colStepUrad(),
                "centre",
                grid.lattice().centreCol()));
        grids.put(name, fields);
      }
    }
    Stream.of(Definition.values())
        .forEach(each -> grids.put(each.toString(), earth(each, each.viewpoint(0))));
    List<String> lines = new ArrayList<>();
    for (Map.Entry<String, Object> each : grids.entrySet()) {
      lines.add(" \"" + each.getKey() + "\": " + Json.line(each.getValue()).strip());
    }
    Generated.assertCurrent(
        "python/fixedgrid/grids.json", "{\n" + String.join(",\n", lines) + "\n}\n");
  }

  private static Map<String, Object> earth(Definition definition, Viewpoint from) {
    return new TreeMap<>(
        Map.of(
            "sweep",
            definition.sweepAxis(),
            "distance_m",
            from.distanceM(),
            "a_m",
            from.equatorialRadiusM(),
            "b_m",
            from.polarRadiusM()));
  }
}
