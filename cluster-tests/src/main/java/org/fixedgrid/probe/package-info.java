/** What the cluster tests send along with the product's jar, to run inside Spark. */
@NullMarked
package org.fixedgrid.probe;

import org.jspecify.annotations.NullMarked;
