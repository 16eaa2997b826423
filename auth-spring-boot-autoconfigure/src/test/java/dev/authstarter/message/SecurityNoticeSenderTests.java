package dev.authstarter.message;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

/** An application's own way of delivering notices, with factors off. */
class SecurityNoticeSenderTests extends ShopTests {

	private final List<SecurityNotice> notices = new CopyOnWriteArrayList<>();

	private volatile boolean broken;

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.properties("auth.providers.password.type=password", "auth.ui.theme.title=Shop", "auth.ui.languages=en,de",
					"auth.base-url=https://shop.example", "auth.secret=a secret of sufficient length",
					"server.forward-headers-strategy=none")
			.bean(SecurityNoticeSender.class, (notice) -> {
				Assert.state(!this.broken, "The mail API is down");
				this.notices.add(notice);
			});
	}

	private void resetPassword() {
		this.ada.post("/auth/password/change", "action", "code", "email", "ada@example.com");
		this.ada.post("/auth/password/change", "action", "verify", "code",
				this.shop.recordingMessageSender.last().secret());
		this.ada.request("POST", "/auth/password/change")
			.header("Accept-Language", "de")
			.form("action", "update", "password", "plum orchard kettle", "repeat", "plum orchard kettle")
			.send();
	}

	@Test
	void noticeIsLocalizedAndNeverGoesToTheMessageSender() {
		this.broken = false;
		resetPassword();
		assertThat(this.notices).singleElement().satisfies((notice) -> {
			assertThat(notice.to()).isEqualTo("ada@example.com");
			assertThat(notice.kind()).isEqualTo("password-set");
			assertThat(notice.locale().getLanguage()).isEqualTo("de");
			assertThat(notice.subject()).contains("Shop");
			assertThat(notice.text()).contains("Passwort").doesNotContain("<");
			assertThat(notice.html()).contains("Passwort", "<html");
		});
		assertThat(this.shop.recordingMessageSender.messages).extracting(Message::purpose)
			.containsExactly(Message.Purpose.CHANGE_PASSWORD);
	}

	@Test
	void failingSenderDoesNotUndoTheChange() {
		this.broken = true;
		resetPassword();
		assertThat(this.ada.cookies().keySet()).anyMatch((name) -> name.endsWith("auth-token"));
	}

}
