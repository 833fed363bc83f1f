package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import org.fixedgrid.store.read.DatasetRows;

/** What the executors need to read one input. */
public record InputDataset(DatasetRows rows, ReflectanceConversion conversion)
    implements Serializable {}
