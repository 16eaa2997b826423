/**
 * The users and groups that customers provision by SCIM.
 *
 * @see dev.authstarter.scim.Directory
 * @see dev.authstarter.scim.DirectoryListener
 */
@NullMarked
package dev.authstarter.scim;

import org.jspecify.annotations.NullMarked;
