package org.fixedgrid.source;

import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** {@code spark.read.format("fixedgrid")}: the rows of harmonise, straight from the files. */
public final class FixedGridSource implements TableProvider, DataSourceRegister {
  @Override
  public String shortName() {
    return "fixedgrid";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return ShiftColumns.schema(SourceOptions.parse(options.asCaseSensitiveMap()));
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitions, Map<String, String> options) {
    return new SceneTable(SourceOptions.parse(options));
  }

  private record SceneTable(SourceOptions options) implements SupportsRead {
    @Override
    public String name() {
      return "fixedgrid " + String.join(" ", options.paths());
    }

    @Override
    @SuppressWarnings("deprecation") // Abstract in Spark 3.5.
    public StructType schema() {
      return ShiftColumns.schema(options);
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of(TableCapability.BATCH_READ);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap unused) {
      return new SceneScan(options);
    }
  }
}
