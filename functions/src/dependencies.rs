//! What a handler is given besides the request. A binary links only the AWS clients that its handler asks for.

use std::sync::Arc;

use crate::aws::Aws;
use crate::aws::mail::Mailer;
use crate::aws::queue::Queue;
use crate::aws::secret::{DeliverySeed, TelegramSecret};
use crate::clock::Clock;
use crate::error::Result;
use crate::service::Service;
use crate::service::signing::rsa_keys::RsaKeys;
use crate::service::signing::signer::Signer;
use crate::settings::{BadSetting, Settings};
use crate::webhook_sender::WebhookSender;

pub trait Dependencies: Sized + Send + Sync + 'static {
    /// For a Lambda function.
    fn new(aws: &Aws, settings: Settings, clock: Clock) -> Result<Self, BadSetting>;

    /// For the local server, whose routes share one of each.
    fn share(all: &AllDependencies) -> Self;

    fn service(&self) -> Option<&Service>;

    /// Opens the connections, and fills the caches.
    fn warm_up(&self) -> impl Future<Output = Result<()>>;
}

#[derive(Debug)]
pub struct AllDependencies {
    pub service: Arc<Service>,
    pub signer: Arc<Signer>,
    mailer: Arc<Mailer>,
    queue: Arc<Queue>,
    seed: Arc<DeliverySeed>,
    sender: Arc<WebhookSender>,
    telegram_secret: Arc<TelegramSecret>,
}

impl AllDependencies {
    pub fn new(aws: &Aws, settings: Settings, clock: Clock) -> Result<Self, BadSetting> {
        Ok(Self {
            signer: Arc::new(Signer::new(aws, &settings)),
            mailer: Arc::new(Mailer::new(aws, &settings)?),
            queue: Arc::new(Queue::new(aws, &settings)?),
            seed: Arc::new(DeliverySeed::new(aws, &settings)?),
            sender: Arc::new(WebhookSender::new(aws, &settings)?),
            telegram_secret: Arc::new(TelegramSecret::new(aws, &settings)),
            service: Dependencies::new(aws, settings, clock)?,
        })
    }
}

impl Dependencies for Settings {
    fn new(_: &Aws, settings: Settings, _: Clock) -> Result<Self, BadSetting> {
        Ok(settings)
    }

    fn share(all: &AllDependencies) -> Self {
        all.service.settings.clone()
    }

    fn service(&self) -> Option<&Service> {
        None
    }

    async fn warm_up(&self) -> Result<()> {
        Ok(())
    }
}

impl Dependencies for Arc<Service> {
    fn new(aws: &Aws, settings: Settings, clock: Clock) -> Result<Self, BadSetting> {
        Ok(Self::new(Service::new(aws, settings, clock)))
    }

    fn share(all: &AllDependencies) -> Self {
        all.service.clone()
    }

    fn service(&self) -> Option<&Service> {
        Some(self)
    }

    async fn warm_up(&self) -> Result<()> {
        self.table.key_ring().await?;
        Ok(())
    }
}

/// For a route that issues tokens.
#[derive(Debug)]
pub struct WithSigner {
    pub service: Arc<Service>,
    pub signer: Arc<Signer>,
}

impl Dependencies for WithSigner {
    fn new(aws: &Aws, settings: Settings, clock: Clock) -> Result<Self, BadSetting> {
        Ok(Self {
            signer: Arc::new(Signer::new(aws, &settings)),
            service: Dependencies::new(aws, settings, clock)?,
        })
    }

    fn share(all: &AllDependencies) -> Self {
        Self {
            service: all.service.clone(),
            signer: all.signer.clone(),
        }
    }

    fn service(&self) -> Option<&Service> {
        Some(&self.service)
    }

    async fn warm_up(&self) -> Result<()> {
        self.signer.warm_up(&self.service).await
    }
}

/// For the deploy's canary, which makes the first RSA key and can read none.
#[derive(Debug)]
pub struct WithRsaKeys {
    pub service: Arc<Service>,
    pub rsa_keys: RsaKeys,
}

impl Dependencies for WithRsaKeys {
    fn new(aws: &Aws, settings: Settings, clock: Clock) -> Result<Self, BadSetting> {
        Ok(Self {
            rsa_keys: RsaKeys::new(aws, &settings),
            service: Dependencies::new(aws, settings, clock)?,
        })
    }

    fn share(all: &AllDependencies) -> Self {
        Self {
            service: all.service.clone(),
            rsa_keys: all.signer.rsa.clone(),
        }
    }

    fn service(&self) -> Option<&Service> {
        Some(&self.service)
    }

    async fn warm_up(&self) -> Result<()> {
        self.service.warm_up().await
    }
}

/// For Telegram's route.
#[derive(Debug)]
pub struct WithTelegramSecret {
    pub service: Arc<Service>,
    pub telegram_secret: Arc<TelegramSecret>,
}

impl Dependencies for WithTelegramSecret {
    fn new(aws: &Aws, settings: Settings, clock: Clock) -> Result<Self, BadSetting> {
        Ok(Self {
            telegram_secret: Arc::new(TelegramSecret::new(aws, &settings)),
            service: Dependencies::new(aws, settings, clock)?,
        })
    }

    fn share(all: &AllDependencies) -> Self {
        Self {
            service: all.service.clone(),
            telegram_secret: all.telegram_secret.clone(),
        }
    }

    fn service(&self) -> Option<&Service> {
        Some(&self.service)
    }

    async fn warm_up(&self) -> Result<()> {
        self.service.warm_up().await?;
        self.telegram_secret
            .is("", self.service.now())
            .await
            .map(drop)
    }
}

/// Declares dependencies that are the service, and parts that need no warming up.
macro_rules! service_with {
    ($(#[$doc:meta] $name:ident { $($part:ident: $type:ty),* })*) => {$(
        #[$doc]
        #[derive(Debug)]
        pub struct $name {
            pub service: Arc<Service>,
            $(pub $part: Arc<$type>,)*
        }

        impl Dependencies for $name {
            fn new(aws: &Aws, settings: Settings, clock: Clock) -> Result<Self, BadSetting> {
                Ok(Self {
                    $($part: Arc::new(<$type>::new(aws, &settings)?),)*
                    service: Dependencies::new(aws, settings, clock)?,
                })
            }

            fn share(all: &AllDependencies) -> Self {
                Self {
                    service: all.service.clone(),
                    $($part: all.$part.clone(),)*
                }
            }

            fn service(&self) -> Option<&Service> {
                Some(&self.service)
            }

            async fn warm_up(&self) -> Result<()> {
                self.service.warm_up().await
            }
        }
    )*};
}

service_with! {
    /// For a route that sends mail.
    WithMailer { mailer: Mailer }
    /// For the route that shows a webhook's secret.
    WithDeliverySeed { seed: DeliverySeed }
    /// For the workers that copy events to feeds.
    FanOut { mailer: Mailer, queue: Queue }
    /// For the worker that sends events to webhooks.
    Courier { mailer: Mailer, queue: Queue, seed: DeliverySeed, sender: WebhookSender }
}
