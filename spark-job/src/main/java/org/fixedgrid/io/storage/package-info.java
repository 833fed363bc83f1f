/** Files on any Hadoop file system, and what to do when the storage fails. */
@NullMarked
package org.fixedgrid.io.storage;

import org.jspecify.annotations.NullMarked;
