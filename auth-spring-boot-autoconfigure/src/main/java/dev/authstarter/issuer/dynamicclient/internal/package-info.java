/** Dynamic clients: registration (RFC 7591) and Client ID Metadata Documents. */
@NullMarked
package dev.authstarter.issuer.dynamicclient.internal;

import org.jspecify.annotations.NullMarked;
