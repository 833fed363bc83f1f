/** The report.html of reconcile. */
@NullMarked
package org.fixedgrid.reconcile.report;

import org.jspecify.annotations.NullMarked;
