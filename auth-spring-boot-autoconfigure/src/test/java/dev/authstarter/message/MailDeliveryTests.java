package dev.authstarter.message;

import java.util.List;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.mail.Multipart;
import jakarta.mail.internet.MimeMessage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** What reaches an SMTP server. */
class MailDeliveryTests {

	private final GreenMail smtp = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtp").dynamicPort());

	@BeforeEach
	void startServer() {
		this.smtp.start();
	}

	@AfterEach
	void stopServer() {
		this.smtp.stop();
	}

	private TestApp start(TestApp.Builder app) {
		return app
			.properties("spring.mail.host=127.0.0.1", "spring.mail.port=" + this.smtp.getSmtp().getPort(),
					"auth.messages.from=Caf\u00e9 <hello@shop.example.test>")
			.start();
	}

	private static String text(MimeMessage mail) throws Exception {
		return (String) ((Multipart) mail.getContent()).getBodyPart(0).getContent();
	}

	@Test
	void headersAreThoseThatMailServersExpect() throws Exception {
		try (TestApp app = start(TestApp.with().properties("auth.providers.link.type=link"))) {
			app.visitor().post("/auth/link/authorize", "email", "ada@example.com");
			app.visitor().post("/auth/link/authorize", "email", "ada@example.com");
			MimeMessage mail = this.smtp.getReceivedMessages()[0];
			assertThat(mail.getMessageID()).matches("<[\\w-]+@shop\\.example\\.test>")
				.isNotEqualTo(this.smtp.getReceivedMessages()[1].getMessageID());
			assertThat(mail.getHeader("Return-Path")).containsExactly("<hello@shop.example.test>");
			assertThat(mail.getHeader("From")[0]).startsWith("=?UTF-8?");
			assertThat(mail.getSentDate()).isNotNull();
			assertThat(mail.getHeader("MIME-Version")).containsExactly("1.0");
			assertThat(mail.getContentType()).startsWith("multipart/alternative");
			assertThat(mail.getHeader("Auto-Submitted")).containsExactly("auto-generated");
			assertThat(mail.getHeader("X-Auto-Response-Suppress")).containsExactly("OOF, AutoReply");
		}
	}

	@Test
	void noticeGoesBySpringMailWhileCodesGoToTheApplicationsSender() throws Exception {
		try (TestApp app = start(Shop.app().properties("auth.providers.password.type=password"))) {
			RecordingMessageSender recordingMessageSender = app.bean(Shop.class).recordingMessageSender;
			app.visitor()
				.get("/auth/password/change")
				.submit("email", "ada@example.com")
				.submit("code", recordingMessageSender.last().secret())
				.submit("password", "plum orchard kettle", "repeat", "plum orchard kettle");
			assertThat(recordingMessageSender.messages).hasSize(1);
			assertThat(this.smtp.getReceivedMessages()).hasSize(1);
			assertThat(text(this.smtp.getReceivedMessages()[0])).contains("A new password was set");
		}
	}

	@Test
	void mailForAddingAMethodSaysSo() throws Exception {
		try (TestApp app = start(Shop.app().properties("auth.messages.sender=mail", "auth.providers.code.type=code"))) {
			Visitor ada = app.visitor();
			ada.post("/auth/code/authorize", "email", "ada@example.com").submit("code", code());
			for (String provider : List.of("link", "code")) {
				ada.post("/auth/" + provider + "/authorize", "email", provider + "@example.com");
				MimeMessage mail = this.smtp.getReceivedMessagesForDomain(provider + "@example.com")[0];
				assertThat(mail.getSubject()).startsWith("Confirm your email");
				assertThat(text(mail)).contains("this " + provider + " to add this address to your account");
				assertThat((String) ((Multipart) mail.getContent()).getBodyPart(1).getContent())
					.doesNotContainIgnoringCase("sign in");
			}
		}
	}

	private String code() throws Exception {
		return text(this.smtp.getReceivedMessages()[0]).replaceFirst("(?s).*(\\d{6}).*", "$1");
	}

}
