package org.fixedgrid.surface;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.ServiceLoader;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.fixedgrid.cli.Main;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.source.FixedGridSource;
import org.fixedgrid.sql.SqlSurface;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** All that users' programs can depend on today, as lines of which each is one promise. */
final class Surface {
  private Surface() {}

  static NavigableSet<String> lines() {
    NavigableSet<String> lines = new TreeSet<>();
    new CommandLine(Main.class, CommandLine.defaultFactory())
        .getSubcommands()
        .forEach((name, command) -> command(name, command.getCommandSpec()).forEach(lines::add));
    SqlSurface.signatures().forEach(signature -> lines.add("sql " + signature));
    Grid.presets().forEach(name -> lines.add("grid " + name));
    ServiceLoader.load(DataSourceRegister.class).stream()
        .filter(provider -> provider.type() == FixedGridSource.class)
        .forEach(
            found -> lines.add("source " + found.get().shortName() + " " + found.type().getName()));
    Map<String, String> everyColumn =
        Map.of("path", "scenes", "to", "cgms", "navigation", "offsets");
    Arrays.stream(
            new FixedGridSource().inferSchema(new CaseInsensitiveStringMap(everyColumn)).fields())
        .forEach(
            it -> lines.add("source column " + it.name() + " " + it.dataType().catalogString()));
    new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("org.fixedgrid.geometry", "org.fixedgrid.sql")
            .stream()
            .map(JavaClass::reflect)
            .filter(Surface::isPublic)
            .flatMap(Surface::members)
            .forEach(member -> lines.add("java " + member));
    members(Main.class)
        .filter(it -> it.matches(".*\\.(main|run)\\(.*"))
        .forEach(it -> lines.add("java " + it));
    return lines;
  }

  private static Stream<String> command(String name, CommandSpec spec) {
    if (!name.equals(spec.name())) {
      return Stream.of("alias " + name + " " + spec.name());
    }
    Stream<String> options =
        spec.options().stream()
            .filter(option -> !option.usageHelp() && !option.versionHelp())
            .flatMap(it -> Arrays.stream(it.names()).flatMap(flag -> argument(flag, it)));
    Stream<String> positions =
        spec.positionalParameters().stream().flatMap(it -> argument(it.paramLabel(), it));
    return Stream.concat(Stream.of(""), Stream.concat(options, positions))
        .map(rest -> ("command " + name + " " + rest).strip());
  }

  // A line for each choice, so that adding one changes no line.
  private static Stream<String> argument(String name, ArgSpec spec) {
    Class<?> type = spec.auxiliaryTypes()[0];
    String line =
        name
            + " takes "
            + spec.arity()
            + (spec.isMultiValue() ? ", repeatable" : "")
            + (spec.splitRegex().isEmpty() ? "" : ", as a list")
            + (spec.required() ? ", required" : "");
    Stream<String> choices =
        type.isEnum() ? Arrays.stream(type.getEnumConstants()).map(Object::toString) : Stream.of();
    return Stream.concat(
        Stream.of(line), choices.map(choice -> name + " " + choice.toLowerCase(Locale.ROOT)));
  }

  private static boolean isPublic(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isPublic(type.getEnclosingClass()));
  }

  private static Stream<String> members(Class<?> type) {
    Stream<String> parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Arrays.stream(type.getGenericInterfaces()))
            .map(parent -> type.getName() + " is " + parent.getTypeName());
    Stream<String> members =
        Stream.<Member[]>of(
                type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
            .flatMap(Arrays::stream)
            .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
            .map(Surface::signature);
    return Stream.concat(parents, members).map(it -> it.replaceAll("java\\.(lang|util)\\.", ""));
  }

  private static String signature(Member member) {
    String text =
        member instanceof Field field
            ? field.toGenericString()
            : ((Executable) member).toGenericString();
    return text.replaceAll("\\b(public|final|abstract) ", "");
  }
}
