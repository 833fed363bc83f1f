package org.fixedgrid.sql;

import java.util.Arrays;
import org.apache.spark.sql.catalyst.analysis.NoSuchFunctionException;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.connector.catalog.FunctionCatalog;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.functions.BoundFunction;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * The functions as a catalog, which needs none of Spark's internals and may be added to a running
 * session. With {@code spark.sql.catalog.geo=org.fixedgrid.sql.FixedGridCatalog}, call {@code
 * geo.fg_lonlat(...)}.
 */
public final class FixedGridCatalog implements FunctionCatalog {
  private String name = "fixedgrid";

  @Override
  public void initialize(String catalogName, CaseInsensitiveStringMap options) {
    name = catalogName;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Identifier[] listFunctions(String[] namespace) throws NoSuchNamespaceException {
    if (namespace.length > 0) {
      throw new NoSuchNamespaceException(namespace);
    }
    return Arrays.stream(Catalogue.values())
        .map(function -> Identifier.of(namespace, function.sqlName()))
        .toArray(Identifier[]::new);
  }

  @Override
  public UnboundFunction loadFunction(Identifier identifier) throws NoSuchFunctionException {
    for (Catalogue function : Catalogue.values()) {
      if (identifier.namespace().length == 0
          && function.sqlName().equalsIgnoreCase(identifier.name())) {
        return new Unbound(function);
      }
    }
    throw new NoSuchFunctionException(identifier);
  }

  private record Unbound(Catalogue function) implements UnboundFunction {
    @Override
    public BoundFunction bind(StructType arguments) {
      try {
        return function.bind(Arrays.stream(arguments.fields()).map(StructField::dataType).toList());
      } catch (IllegalArgumentException e) {
        // The one exception that Spark turns into an analysis error.
        throw new UnsupportedOperationException(function.failure(e).getMessage(), e);
      }
    }

    @Override
    public String description() {
      return function.usage();
    }

    @Override
    public String name() {
      return function.sqlName();
    }
  }
}
