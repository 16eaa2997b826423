package dev.authstarter.web;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A renewed cookie reaches the browser however soon another thread commits the answer.
 */
class AsyncRenewalTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Streams.class);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/racing", "/raw" })
	void renewedCookieIsSetBeforeAnotherThreadCanCommit(String path) {
		Visitor browser = signedIn("ada@example.com");
		advance(Duration.ofHours(1));

		Answer answer = browser.get(path);

		assertThat(answer.body()).isEqualTo("streamed");
		assertThat(answer.setCookies()).hasSize(1);
	}

	@RestController
	static class Streams {

		private final CompletableFuture<Void> addingCookie = new CompletableFuture<>();

		private final CompletableFuture<Void> committed = new CompletableFuture<>();

		/** Commits at the very moment when the request's thread adds the cookie. */
		@GetMapping("/racing")
		StreamingResponseBody racing(HttpServletResponse response) {
			return (body) -> {
				this.addingCookie.orTimeout(10, TimeUnit.SECONDS).join();
				body.write("streamed".getBytes(StandardCharsets.UTF_8));
				response.flushBuffer();
				this.committed.complete(null);
			};
		}

		/** This gives the container's own response, which no wrapper sees. */
		@GetMapping("/raw")
		void raw(HttpServletRequest request, HttpServletResponse unused) throws IOException {
			AsyncContext async = request.startAsync();
			async.getResponse().getWriter().write("streamed");
			async.getResponse().flushBuffer();
			async.complete();
		}

		@Bean
		FilterRegistrationBean<Filter> slowCookies() {
			FilterRegistrationBean<Filter> filter = new FilterRegistrationBean<>((request, response, chain) -> chain
				.doFilter(request, new HttpServletResponseWrapper((HttpServletResponse) response) {

					@Override
					public void addHeader(String name, String value) {
						if (name.equals("Set-Cookie")) {
							Streams.this.addingCookie.complete(null);
							if (request.isAsyncStarted()) {
								Streams.this.committed.orTimeout(10, TimeUnit.SECONDS).join();
							}
						}
						super.addHeader(name, value);
					}

				}));
			filter.addUrlPatterns("/racing");
			filter.setOrder(Ordered.HIGHEST_PRECEDENCE);
			return filter;
		}

	}

}
