package dev.authstarter.signin.internal;

import java.util.Locale;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** One request to a sign-in route, as the web package hands it over. */
public record Visit(HttpServletRequest request, HttpServletResponse response, Locale locale, boolean foreign) {
}
