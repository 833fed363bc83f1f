/** What is compared between two satellites, and the sums of their differences. */
@NullMarked
package org.fixedgrid.intercal.pair;

import org.jspecify.annotations.NullMarked;
