/**
 * What pages outside the issuer need to know about its OAuth clients.
 */
@NullMarked
package dev.authstarter.web.internal.clients;

import org.jspecify.annotations.NullMarked;
