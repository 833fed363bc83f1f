/** Running work on Spark or on the driver's threads, and reporting how far it has come. */
@NullMarked
package org.fixedgrid.tasks;

import org.jspecify.annotations.NullMarked;
