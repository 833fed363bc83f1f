package org.fixedgrid.cli;

import java.util.function.Function;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.text.Words;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** Lets picocli report our parsers' own messages. */
final class Converters {
  private Converters() {}

  static <T> ITypeConverter<T> of(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    };
  }

  /** Every enum option ignores case, and answers a misspelling with the nearest choice. */
  static void registerEnums(CommandLine root) {
    for (CommandLine command : root.getSubcommands().values()) {
      for (OptionSpec option : command.getCommandSpec().options()) {
        if (option.type().isEnum() && option.type() != Definition.class) {
          register(command, option.type());
        }
      }
    }
  }

  private static <T> void register(CommandLine command, Class<T> type) {
    command.registerConverter(type, of(text -> Words.choice("value", type, text)));
  }
}
