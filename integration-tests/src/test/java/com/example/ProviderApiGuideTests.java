package com.example;

import java.time.Duration;
import java.util.Map;

import dev.authstarter.docs.Guide;
import dev.authstarter.interop.RotatingAuthorizationServer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import org.springframework.security.oauth2.client.ClientAuthorizationRequiredException;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Spring Authorization Server stands in for Google, and its userinfo for the API. */
class ProviderApiGuideTests {

	@Test
	void jobCallsTheApiWithAStoredTokenAndAfterItHasExpired() {
		int port = TestApp.freePort();
		try (RotatingAuthorizationServer google = new RotatingAuthorizationServer(
				"http://localhost:" + port + "/auth/google/callback");
				TestApp app = new Guide("guides/provider-apis")
					.configure(TestApp.with(GoogleCalendar.class), 0,
							Map.of("https://www.googleapis.com/calendar/v3/users/me/calendarList",
									google.url("/userinfo")))
					.properties("server.port=" + port, "auth.providers.google.issuer=" + google.url(""),
							"GOOGLE_CLIENT_ID=" + RotatingAuthorizationServer.CLIENT_ID,
							"GOOGLE_CLIENT_SECRET=" + RotatingAuthorizationServer.SECRET)
					.start()) {
			GoogleCalendar calendar = app.bean(GoogleCalendar.class);
			assertThatExceptionOfType(ClientAuthorizationRequiredException.class)
				.isThrownBy(() -> calendar.list("google:ann"));
			google.signIn(app.visitor(), "google");
			assertThat(calendar.list("google:ann")).contains("\"sub\":\"ann\"");
			app.clock().advance(Duration.ofHours(1));
			assertThat(calendar.list("google:ann")).contains("\"sub\":\"ann\"");
			assertThat(google.refreshRequests()).isOne();
		}
	}

}
