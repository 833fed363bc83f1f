/** Says what inputs or datasets hold, from headers and small columns alone. */
@NullMarked
package org.fixedgrid.inspect;

import org.jspecify.annotations.NullMarked;
